export interface CollectionAddress {
  /** `postgres://user:password@host:5432/database`. */
  connectionString: string;
  /** As in the Python SDK, any character but an ASCII letter or digit stands for `_`. */
  collection: string;
}

/** PostgreSQL cuts a name at 63 bytes, and the table's name starts with `chunks_`. */
const MAX_NAME_LENGTH = 56;

/** `pg` takes any other text for a database's name, and would repeat it, password and all, in its errors. */
function parse(connectionString: string): URL {
  // An empty host, which means the local socket, is not valid in a URL that has a user.
  const text = typeof connectionString === 'string' ? connectionString.replace('@/', '@localhost/') : '';
  const url = /^postgres(ql)?:\/\//.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url && !url.hash && !(url.pathname + url.search).includes('@')) return url;
  throw new TypeError(
    'The connection string must be a URL such as postgres://user:password@host:5432/database. ' +
      'In a user or password, write @ as %40, / as %2F, ? as %3F and # as %23.',
  );
}

export function checkAddress({ connectionString, collection }: CollectionAddress): CollectionAddress {
  if (typeof collection !== 'string' || !collection.trim() || collection.includes('://')) {
    throw new TypeError('"collection" must be the name of a collection, such as help.');
  }
  if (storedName(collection).length > MAX_NAME_LENGTH) {
    throw new RangeError(`The collection's name is too long for PostgreSQL: use up to ${MAX_NAME_LENGTH} characters.`);
  }
  parse(connectionString);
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

/** The host and database, for messages. */
export function describeServer(connectionString: string): string {
  const { host, pathname, searchParams } = parse(connectionString);
  return (searchParams.get('host') ?? host) + pathname;
}

/** Masks the password in a message from the driver or the server. */
export function withoutPassword(message: string, connectionString: string): string {
  const { password, searchParams } = parse(connectionString);
  const decoded = new URLSearchParams(`p=${password.replace(/[+&]/g, encodeURIComponent)}`).get('p');
  return [password, decoded, searchParams.get('password')].reduce<string>(
    (text, secret) => (secret ? text.replaceAll(secret, '***') : text),
    message,
  );
}
