import { type CollectionAddress, checkNewAddress } from './address.ts';
import { connect } from './database.ts';
import { startDraft } from './schema.ts';

/** Starts a copy and undoes it, so that a long build is not spent on a database that will refuse it. */
export async function rehearseCopy(address: CollectionAddress, overwrite: boolean): Promise<void> {
  const { connectionString, collection } = checkNewAddress(address);
  const postgres = await connect(connectionString);
  await postgres
    .transaction('write', async (sql) => {
      await sql('SAVEPOINT rehearsal');
      await startDraft(sql, collection, { dimensions: undefined, overwrite });
      await sql('ROLLBACK TO rehearsal');
    })
    .finally(postgres.close);
}
