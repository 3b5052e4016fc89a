import { execFile } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { pg_trgm } from '@electric-sql/pglite/contrib/pg_trgm';
import { vector } from '@electric-sql/pglite-pgvector';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import fc from 'fast-check';
import { buildIndex, copyToCollection, copyToFile, openCollection, openIndex } from 'swaigkit/search';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openSqlite } from '#support/sqlite';
import { runNode } from './support/process.ts';
import { repository, shared, testWithShared } from './support/shared.ts';
import { links, website } from './support/website.ts';

const PASSWORD = 'hunter2-secret';
const cwd = mkdtempSync(join(tmpdir(), 'swaigkit-pgvector-'));
const at = (name) => join(cwd, name);
const file = at('help.swsearch');
let db: PGlite;
let server: PGLiteSocketServer;
let connectionString = '';

/** Counts letters, so texts that share words lie close together. */
const embedder = {
  model: 'letters',
  embed: async (texts) =>
    texts.map((text) => [...'abcdefghijklmnopqrstuvwxyz'].map((letter) => text.split(letter).length - 0.9)),
};

async function listen(port = 0) {
  server = new PGLiteSocketServer({ db, host: '127.0.0.1', port, maxConnections: 20 });
  await server.start();
}

const rows = async (text, values?) => (await db.query<Record<string, unknown>>(text, values)).rows;

const swSearchIn = (root, ...args) =>
  new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, NODE_PATH: '' } };
    execFile(process.execPath, [join(root, 'dist/sw-search.js'), ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
const swSearch = (line) => swSearchIn(repository, ...line.split(' '), '--connection-string', connectionString);

function kept(index) {
  onTestFinished(() => index.close());
  return index;
}
const open = async (collection, options: object = { embedder }) =>
  kept(await openCollection({ connectionString, collection, ...options }));

function withFile(path, use) {
  const sqlite = openSqlite(path);
  try {
    return use(sqlite);
  } finally {
    sqlite.close();
  }
}

function variant(name, change) {
  copyFileSync(file, at(name));
  withFile(at(name), change);
  return at(name);
}

const contents = (path) =>
  withFile(path, (sqlite) => ({
    config: sqlite.prepare('SELECT * FROM config ORDER BY key').all(),
    chunks: sqlite
      .prepare('SELECT * FROM chunks ORDER BY id')
      .all()
      .map((row) => ({ ...row, tags: JSON.parse(row.tags), metadata: JSON.parse(row.metadata) })),
  }));

/** A collection as the Python SDK leaves it: no postings, no stamp and no column of ours. */
const foreignCollection = (name, select) =>
  db.exec(`
    CREATE TABLE chunks_${name} (id SERIAL PRIMARY KEY, content TEXT NOT NULL, processed_content TEXT,
      embedding vector(26), filename TEXT, section TEXT, tags JSONB DEFAULT '[]', metadata JSONB DEFAULT '{}',
      metadata_text TEXT, created_at TIMESTAMP DEFAULT now());
    INSERT INTO chunks_${name} (content, embedding, filename, section, tags) ${select};
    INSERT INTO collection_config VALUES ('${name}', 'letters', 26, 'sentence', '["en"]')`);

beforeAll(async () => {
  db = await PGlite.create({ extensions: { vector, pg_trgm } });
  await listen();
  connectionString = `postgres://postgres:${PASSWORD}@${server.getServerConn()}/postgres`;
  mkdirSync(at('help'));
  writeFileSync(at('help/billing.md'), '# Refunds\nWe refund any order within 30 days.\n# Cards\nWe take any card.');
  writeFileSync(at('help/hours.txt'), "The shop opens at nine; O'Brien has the keys. \\x00 $1 %s");
  writeFileSync(at('help/tokyo.txt'), '東京の店舗は午前九時に開店します。');
  await buildIndex({ sources: at('help'), output: file, embedder, tags: ['help'] });
  await copyToCollection({ file, connectionString, collection: 'help', batchSize: 3 });
});

afterAll(async () => {
  await server.stop();
  await db.close();
  rmSync(cwd, { recursive: true });
});

test("a collection has the Python SDK's columns, in its order, and its indexes", async () => {
  const columns = async (table) => (await db.query(`SELECT * FROM ${table}`)).fields.map(({ name }) => name).join(' ');
  expect(await columns('collection_config')).toBe(
    'collection_name model_name embedding_dimensions chunking_strategy languages created_at metadata',
  );
  expect(await columns('chunks_help')).toBe(
    'id content processed_content embedding filename section tags metadata metadata_text created_at swaigkit',
  );
  const indexes = await rows("SELECT indexname FROM pg_indexes WHERE indexname LIKE 'idx_chunks_help%' ORDER BY 1");
  expect(indexes.map(({ indexname }) => indexname)).toEqual(
    ['content', 'embedding', 'fts', 'metadata', 'metadata_text', 'tags'].map((end) => `idx_chunks_help_${end}`),
  );
});

test.each([{ embedder }, { model: false as const }])('ranks and scores as the file does, given %o', async (options) => {
  const [collection, index] = [await open('help', options), kept(await openIndex(file, options))];
  expect(collection.stats).toEqual(index.stats);
  for (const query of ['refunded orders', 'when does the shop open', '開店', 'billing zebra']) {
    for (const choice of [
      {},
      { count: 1 },
      { threshold: 0.3 },
      { keywordWeight: 0 },
      { keywordWeight: 0.8 },
      { keywordWeight: 1 },
    ]) {
      const expected = await index.search(query, choice);
      expect(await collection.search(query, choice)).toEqual(
        expected.map((result) => ({ ...result, score: expect.closeTo(result.score, 3) })),
      );
    }
  }
  expect((await collection.search('開店'))[0].metadata.filename).toBe('tokyo.txt');
});

test('any query and any tag is safe', async () => {
  const index = await open('help');
  const odd = fc.constantFrom("'); DROP TABLE chunks_help; --", '\0', '\ud800', '{"a",}', '\\', 'a:* & !b', 'NULL');
  const text = fc.oneof(odd, fc.string({ unit: 'binary' }));
  await fc.assert(
    fc.asyncProperty(text, text, async (query, tag) => {
      expect(await index.search(`refund ${query}`, { tags: [tag, 'help'] })).toHaveLength(4);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('a round trip loses nothing, not even what PostgreSQL cannot hold', async () => {
  const source = variant('odd.swsearch', (sqlite) =>
    sqlite
      .prepare('UPDATE chunks SET content = ?, metadata = ? WHERE id = 2')
      .run('a NUL \0 here', JSON.stringify({ 'k\0': ['\ud800'] })),
  );
  await copyToCollection({ file: source, connectionString, collection: 'odd' });
  const output = at('odd-back.swsearch');
  expect(await copyToFile({ connectionString, collection: 'odd', output })).toMatchObject({ chunks: 4, files: 3 });
  expect(contents(output)).toEqual(contents(source));
  const [before, after] = [kept(await openIndex(source, { embedder })), kept(await openIndex(output, { embedder }))];
  expect(await after.search('refund days')).toEqual(await before.search('refund days'));
  expect(await buildIndex({ sources: at('help'), output, embedder, tags: ['help'] })).toMatchObject({ embedded: 0 });
  await expect(copyToFile({ connectionString, collection: 'odd', output })).rejects.toThrow(/exists.*--overwrite/);
});

testWithShared()("the Python SDK's file makes the round trip too", async () => {
  const source = shared('swsearch/support_knowledge.swsearch');
  const output = at('support.swsearch');
  await copyToCollection({ file: source, connectionString, collection: 'support' });
  await copyToFile({ connectionString, collection: 'support', output });
  expect(contents(output)).toMatchObject(contents(source));
  expect(await (await open('support', { model: false })).search('power supply')).toHaveLength(5);
});

test('a name is data, and is stored as the Python SDK stores it', async () => {
  const collection = 'Q"; DROP TABLE chunks_help; --';
  expect(await copyToCollection({ file, connectionString, collection })).toMatchObject({
    collection: 'Q___DROP_TABLE_chunks_help____',
  });
  expect((await open(collection)).stats.chunks).toBe(4);
  expect(await rows('SELECT id FROM chunks_help')).toHaveLength(4);
  const longest = 'n'.repeat(56);
  await copyToCollection({ file, connectionString, collection: longest });
  await expect(copyToCollection({ file, connectionString, collection: `${longest}n` })).rejects.toThrow(/up to 56/);
  await expect(copyToCollection({ file, connectionString, collection: '日本' })).rejects.toThrow(/ASCII/);
  await expect(open('absent')).rejects.toThrow(/"absent" does not exist/);
});

test('a copy replaces all or nothing, keeps its readers, and reaches an open collection', async () => {
  const target = { connectionString, collection: 'live' };
  await copyToCollection({ ...target, file });
  const index = await open('live');
  await expect(copyToCollection({ ...target, file })).rejects.toThrow(/exists.*--overwrite/);
  writeFileSync(at('new.txt'), 'Parking is free.');
  const newer = { ...target, file: at('new.swsearch'), overwrite: true };
  await buildIndex({ sources: at('new.txt'), output: newer.file, embedder });

  // A view makes the copy's last step fail.
  await db.exec('CREATE VIEW blocker AS SELECT id FROM chunks_live; CREATE ROLE "an agent"');
  await db.exec('GRANT SELECT ON chunks_live TO "an agent"');
  await expect(copyToCollection(newer)).rejects.toThrow(/cannot drop table/);
  expect(await (await open('live', { model: false })).search('refund')).toHaveLength(1);
  await db.exec('DROP VIEW blocker');

  await copyToCollection(newer);
  expect(await index.search('parking')).toMatchObject([{ content: 'Parking is free.' }]);
  expect(index.stats.chunks).toBe(1);
  expect(await rows("SELECT has_table_privilege('an agent', 'chunks_live', 'SELECT') AS may")).toEqual([{ may: true }]);
});

test('finds what another writer appends to our collection', async () => {
  await copyToCollection({ file, connectionString, collection: 'grown' });
  const index = await open('grown');
  await db.exec("INSERT INTO chunks_grown (content) VALUES ('Zebras are welcome.')");
  expect(await index.search('zebra', { keywordWeight: 1 })).toMatchObject([{ content: 'Zebras are welcome.' }]);
});

test("searches another writer's collection, with tags before the cut and repeats shown once", async () => {
  await foreignCollection(
    'theirs',
    `SELECT content, embedding, filename, '', '["common"]'::jsonb FROM chunks_help, generate_series(1, 120)
     UNION ALL SELECT 'A refund is rarely asked for in this long line.', NULL, NULL, NULL, '["rare"]'`,
  );
  const index = await open('theirs');
  expect(await index.search('refund order', { count: 1, tags: ['rare'] })).toMatchObject([
    { metadata: { filename: '', section: null, tags: ['rare'] } },
  ]);
  expect(await index.search('refund order')).toHaveLength(5);
  await copyToFile({ connectionString, collection: 'theirs', output: at('theirs.swsearch') });
  const copy = kept(await openIndex(at('theirs.swsearch'), { model: false, onWarning() {} }));
  expect(await copy.search('開店')).toMatchObject([{ metadata: { filename: 'tokyo.txt' } }]);
});

test('a large collection is searched through its vector index', async () => {
  await foreignCollection(
    'large',
    `SELECT 'row ' || n, ARRAY(SELECT sin(n * k * k) FROM generate_series(1, 26) AS k)::vector, 'f', '', '[]'::jsonb
     FROM generate_series(1, 5001) AS n`,
  );
  await db.exec(`CREATE INDEX large_lists ON chunks_large USING ivfflat (embedding vector_cosine_ops) WITH (lists = 100);
    ANALYZE chunks_large; SET enable_seqscan = off`);
  onTestFinished(async () => void (await db.exec('RESET enable_seqscan')));
  const embed = async () => [Array.from({ length: 26 }, (_, k) => Math.sin(4321 * (k + 1) ** 2))];
  const index = await open('large', { embedder: { model: 'letters', embed } });
  expect(await index.search('unknown', { count: 1 })).toMatchObject([{ content: 'row 4321' }]);
  await db.exec('SELECT pg_stat_force_next_flush()');
  expect(
    await rows("SELECT 1 FROM pg_stat_user_indexes WHERE indexrelname = 'large_lists' AND idx_scan > 0"),
  ).toHaveLength(1);
});

test('refuses another model and a newer format', async () => {
  await expect(open('help', { embedder: { ...embedder, model: 'other' } })).rejects.toThrow(/built with "letters"/);
  await copyToCollection({ file, connectionString, collection: 'future' });
  await db.exec(`UPDATE collection_config SET metadata = jsonb_set(metadata, '{swaigkit,format_version}', '99')
    WHERE collection_name = 'future'`);
  await expect(open('future')).rejects.toThrow(/format 99.*Upgrade/);
});

test('fails without the password while the database is down, and recovers', async () => {
  const index = await open('help');
  await server.stop();
  const failure = await index.search('refund').catch((error) => error);
  await listen(Number(new URL(connectionString).port));
  expect(failure.message).toMatch(/PostgreSQL at 127\.0\.0\.1:\d+\/postgres failed.*running/);
  expect(failure.stack).not.toContain(PASSWORD);
  expect(await Promise.all([index.search('refund'), index.search('shop')])).toMatchObject([
    { length: 4 },
    { length: 4 },
  ]);
});

test('a malformed connection string is refused without being repeated', async () => {
  const host = server.getServerConn();
  for (const text of [`host=127.0.0.1 password=${PASSWORD}`, `postgres://${host}/${PASSWORD}@${host}/postgres`]) {
    const { message } = await openCollection({ connectionString: text, collection: 'help' }).catch((error) => error);
    expect(message).toContain('must be a URL');
    expect(message).not.toContain(PASSWORD);
  }
});

test('an idle collection lets the process end', async () => {
  const { exited, nextLine } = runNode(`
    import { openCollection } from 'swaigkit/search';
    const index = await openCollection({ connectionString: '${connectionString}', collection: 'help', model: false });
    console.log((await index.search('refund'))[0].metadata.section);`);
  expect(await nextLine()).toBe('Refunds');
  expect(await exited).toBe(0);
}, 20_000);

test('migrate copies both ways and describes either', async () => {
  const done = (text) => ({ status: 0, stdout: expect.stringContaining(`${text}: 4 chunks from 3 files`) });
  expect(await swSearch('migrate help.swsearch --to-pgvector')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('exists'),
  });
  expect(await swSearch('migrate help.swsearch --to-pgvector --collection-name my-docs --batch-size 2')).toMatchObject(
    done('collection my_docs'),
  );
  expect(await swSearch('migrate my-docs --info')).toMatchObject(done('pgvector collection'));
  expect(await swSearch('migrate my-docs --to-sqlite --output back')).toMatchObject(done('back.swsearch'));
  expect(await swSearch('migrate back.swsearch --info')).toMatchObject(done('SQLite index'));
  expect(await swSearch('migrate my-docs --to-sqlite --output back --overwrite')).toMatchObject(done('back.swsearch'));
});

test('bad usage exits with 2, and never shows the password', async () => {
  for (const line of [
    'migrate help',
    'migrate help --to-sqlite --to-pgvector',
    'migrate help --to-sqlite --batch-size 5',
    `migrate ${connectionString} --info`,
    `migrate help --info --connection=${connectionString}`,
    'help --output stray',
  ]) {
    const { status, stderr } = await swSearch(line);
    expect([line, status]).toEqual([line, 2]);
    expect(stderr).not.toContain(PASSWORD);
  }
});

test('builds straight into a collection, here with no vectors', async () => {
  const line = 'help --backend pgvector --output built --model none';
  expect(await swSearch(line)).toMatchObject({ status: 0, stdout: expect.stringContaining('collection built: 4') });
  const refused = await swSearch(`${line} --verbose`);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: .*exists/) });
  expect(await swSearch(`${line} --overwrite --exclude *.txt`)).toMatchObject({ status: 0 });
  expect(existsSync(at('built.swsearch'))).toBe(false);
  const warnings = [];
  const index = await open('built', { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([]);
  expect(index.stats).toEqual({ chunks: 2, files: 1, model: null, mode: 'keyword' });
  expect(await index.search('refunds')).toMatchObject([{ metadata: { section: 'Refunds' } }]);
});

test('names the remedy when pg is not installed', async () => {
  const root = at('bare');
  cpSync(join(repository, 'dist'), join(root, 'dist'), { recursive: true });
  copyFileSync(join(repository, 'package.json'), join(root, 'package.json'));
  for (const name of Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies)) {
    mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true });
    symlinkSync(join(repository, 'node_modules', name), join(root, 'node_modules', name));
  }
  expect(await swSearchIn(root, 'migrate', 'help', '--info', '--connection-string', connectionString)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm install pg'),
  });
});

test('a collection remembers its website, so that a rebuild fetches only what changed', async () => {
  const site = await website({ '/': `Welcome.${links('/prices')}`, '/prices': 'A trim is $20.' });
  const line = `${site.url} --backend pgvector --output site --model none --rate 1000 --overwrite`;
  expect(await swSearch(line)).toMatchObject({ status: 0 });
  site.log();
  site.pages['/prices'] = 'A trim is $25.';
  expect(await swSearch(line)).toMatchObject({ status: 0 });
  expect(site.log().filter((entry) => !entry.startsWith('404'))).toEqual(['200 /prices', '304 /']);
  expect(await (await open('site', {})).search('trim')).toMatchObject([
    { content: 'A trim is $25.', metadata: { filename: `${site.url}/prices` } },
  ]);
});

test('a collection keeps rank weights and query stopwords, also when it is copied back', async () => {
  const chunks = [0.5, 1].map((rank_weight, n) => ({ content: `Call pricing ${n}`, metadata: { rank_weight } }));
  writeFileSync(at('tuned.json'), JSON.stringify({ chunks: [...chunks, { content: 'Acme' }] }));
  const built = await swSearch('tuned.json --output tuned --backend pgvector --model none --query-stopwords acme');
  expect(built.status).toBe(0);
  await copyToFile({ connectionString, collection: 'tuned', output: at('tuned.swsearch') });
  for (const index of [await open('tuned', {}), kept(await openIndex(at('tuned.swsearch')))]) {
    const [first, ...rest] = await index.search('Acme call pricing');
    expect(rest).toMatchObject([{ content: 'Call pricing 0', score: expect.closeTo(first.score / 2, 3) }]);
  }
});
