import { parseConnectionString } from '@swaigkit/core/for-search';

export interface CollectionAddress {
  /**
   * `postgres://user:password@host:5432/database`, with `@`, `/`, `?` and `#` in the user and password percent-encoded.
   */
  connectionString: string;
  /** Up to 56 ASCII characters, whose case matters. As in the Python SDK, any but a letter or digit stands for `_`. */
  collection: string;
}

/** PostgreSQL cuts a name at 63 bytes, and the table's name starts with `chunks_`. */
const MAX_NAME_LENGTH = 56;

export function checkAddress({ connectionString, collection }: CollectionAddress): CollectionAddress {
  if (typeof collection !== 'string' || !collection.trim() || collection.includes('://')) {
    throw new TypeError('"collection" must be the name of a collection, such as help.');
  }
  if (storedName(collection).length > MAX_NAME_LENGTH) {
    throw new RangeError(`The collection's name is too long for PostgreSQL: use up to ${MAX_NAME_LENGTH} characters.`);
  }
  parseConnectionString(connectionString);
  return { connectionString: connectionString.trim(), collection };
}

/** Letters outside ASCII are all stored as `_`, so one such collection would overwrite another. */
export function checkNewAddress(given: CollectionAddress): CollectionAddress {
  const address = checkAddress(given);
  if (!/(?!\p{ASCII})[\p{L}\p{N}]/u.test(address.collection)) return address;
  throw new RangeError(`Collection "${address.collection}" needs another name: use ASCII letters, digits and "_".`);
}

/** Only letters, digits and `_`, so it is safe inside a quoted identifier. */
export function storedName(collection: string): string {
  return collection.replace(/[^A-Za-z0-9_]/gu, '_');
}
