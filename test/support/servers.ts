// Real servers for tests: each is a child of the test's process, on a free loopback port, in a temporary folder.
import { appendFileSync, chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import {
  folderOf,
  freePort,
  postgresIn,
  postgresUser,
  redisIn,
  STORE_PASSWORD,
  supervise,
} from './server-programs.mjs';
import { testNeeding } from './shared.ts';

export { freePort, query, STORE_PASSWORD, supervise } from './server-programs.mjs';

export const testWithRedis = () => testNeeding('redis-server', folderOf('redis-server'));
export const testWithPostgres = () => testNeeding('PostgreSQL', folderOf('initdb'));
export const testWithPrograms = (...programs) => testNeeding(programs.join(' and '), programs.every(folderOf));
export const testWithServers = () =>
  testNeeding('Redis and PostgreSQL', folderOf('redis-server') && folderOf('initdb'));

/** Gives a function that starts the server on first use, or again if a test has stopped it. It ends with the file. */
function perFile(name, make) {
  let folder = null;
  let made = null;
  afterAll(async () => {
    await (await made?.catch(() => undefined))?.stop();
    if (folder) rmSync(folder, { recursive: true });
  });
  return async () => {
    folder ??= mkdtempSync(join(tmpdir(), `swaigkit-${name}-`));
    made ??= freePort().then((port) => make(folder, port));
    const server = await made;
    await server.start();
    return server;
  };
}

/** `more(folder, port)` gives further arguments. */
export const redisServer = (more = () => []) =>
  perFile('redis', (folder, port) => redisIn(folder, port, more(folder, port)));

/** Without fsync, a commit still outlives the server's processes, which is all that these tests end. */
export const postgresServer = () => perFile('postgres', (folder, port) => postgresIn(folder, port, ['-F']));

/**
 * PgBouncer in transaction mode, before the server that `postgres` gives. Each database has one connection to that
 * server, so every client meets what another has left on it. `more(folder)` gives further settings.
 */
export const pgBouncerServer = (postgres, more = () => []) =>
  perFile('pgbouncer', async (folder, port) => {
    const behind = await postgres();
    const user = postgresUser();
    const settings = [
      ...['[databases]', `* = host=127.0.0.1 port=${behind.port}`],
      ...['[pgbouncer]', 'listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir ='],
      ...['auth_type = scram-sha-256', 'auth_file = users', 'pool_mode = transaction', 'default_pool_size = 1'],
      ...more(folder),
    ];
    writeFileSync(join(folder, 'pgbouncer.ini'), settings.join('\n'));
    writeFileSync(join(folder, 'users'), `"owner" "${STORE_PASSWORD}"\n`);
    if (user.uid) chownSync(folder, user.uid, user.gid);
    const program = join(folderOf('pgbouncer') ?? '', 'pgbouncer');
    return {
      ...supervise(program, ['pgbouncer.ini'], { ...user, cwd: folder }, /process up/, 'SIGKILL'),
      /** The pooler's URL for one of the server's. */
      before: (url) => url.replace(`:${behind.port}/`, `:${port}/`),
    };
  });

/** A CalDAV server, on which each test makes an account of its own. */
export const radicaleServer = () =>
  perFile('radicale', (folder, port) => {
    const users = join(folder, 'users');
    writeFileSync(users, '');
    const args = [
      ...['--config', '', '--hosts', `127.0.0.1:${port}`, '--logging-level', 'info'],
      ...['--storage-filesystem-folder', join(folder, 'data'), '--auth-type', 'htpasswd', '--auth-delay', '0'],
      ...['--auth-htpasswd-filename', users, '--auth-htpasswd-encryption', 'plain'],
    ];
    const origin = `http://127.0.0.1:${port}`;
    let count = 0;
    return {
      ...supervise('radicale', args, {}, /server ready/, 'SIGKILL'),
      origin,
      /** A new account with calendars of these names, the first at `url`. `send` asks as the owner's own app would. */
      async account(names = ['Diary']) {
        const username = `owner${++count}`;
        appendFileSync(users, `${username}:${STORE_PASSWORD}\n`);
        const headers = { authorization: `Basic ${btoa(`${username}:${STORE_PASSWORD}`)}`, connection: 'close' };
        const url = `${origin}/${username}/c0/`;
        const send = async (method, path, body) => {
          const response = await fetch(new URL(path, url), { method, headers, body });
          if (!response.ok) throw new Error(`Radicale answered ${method} ${path} with ${response.status}.`);
          return response.text();
        };
        for (const [at, name] of names.entries()) {
          const set = `<set xmlns="DAV:"><prop><displayname>${name}</displayname></prop></set>`;
          await send(
            'MKCALENDAR',
            `../c${at}/`,
            `<mkcalendar xmlns="urn:ietf:params:xml:ns:caldav">${set}</mkcalendar>`,
          );
        }
        return { settings: { url, username, password: STORE_PASSWORD }, send };
      },
    };
  });
