// Starts real servers as children of this process, on loopback. The benchmarks use it too, so it needs no test runner.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';

/** It needs escaping in a URL. */
export const STORE_PASSWORD = 'p@ss/w0rd-of-the-store';
const login = encodeURIComponent(STORE_PASSWORD);

const DEBIAN = '/usr/lib/postgresql';
const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
const folders = [
  ...versions.map((version) => join(DEBIAN, version, 'bin')),
  ...process.env.PATH.split(delimiter),
  '/usr/sbin',
];
export const folderOf = (program) => folders.find((folder) => existsSync(join(folder, program)));

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export function supervise(program, args, options, readyLine, stopSignal) {
  let child = null;
  const isRunning = () => child?.pid !== undefined && child.exitCode === null && child.signalCode === null;
  return {
    /** Resolves once it takes connections. It keeps its port and its data. */
    async start() {
      if (isRunning()) return;
      child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
      let output = '';
      await new Promise((resolve, reject) => {
        child.on('error', reject).on('exit', () => reject(new Error(`${program} ended:\n${output}`)));
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (text) => {
            output += text;
            if (readyLine.test(output)) resolve();
          });
      });
    },
    /** As in a crash: nothing is saved on the way out. */
    async stop() {
      if (!isRunning()) return;
      child.kill(stopSignal);
      await once(child, 'exit');
    },
    signal: (name) => child.kill(name),
  };
}

/** `more` holds further arguments. */
export function redisIn(folder, port, more = []) {
  const args = ['--bind', '127.0.0.1', '--port', port, '--dir', folder, '--requirepass', STORE_PASSWORD];
  const durable = ['--save', '', '--appendonly', 'yes'];
  return {
    ...supervise('redis-server', [...args, ...durable, ...more], {}, /Ready to accept/i, 'SIGKILL'),
    url: `redis://:${login}@127.0.0.1:${port}`,
    folder,
    port,
  };
}

/** PostgreSQL and PgBouncer refuse to run as root. */
export function postgresUser() {
  if (process.getuid() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

/** Runs SQL on a connection of its own, and gives the rows. */
export async function query(connectionString, text) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/** `more` holds further arguments. */
export async function postgresIn(folder, port, more = []) {
  const bin = (program) => join(folderOf('initdb') ?? '', program);
  const user = postgresUser();
  const options = { ...user, cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  const data = join(folder, 'data');
  writeFileSync(join(folder, 'password'), STORE_PASSWORD);
  if (user.uid) for (const path of [folder, join(folder, 'password')]) chownSync(path, user.uid, user.gid);
  const setUp = ['-D', data, '-U', 'owner', '-E', 'UTF8', '-A', 'scram-sha-256', '--pwfile=password', '--no-sync'];
  await promisify(execFile)(bin('initdb'), setUp, options);
  const args = ['-D', data, '-h', '127.0.0.1', '-p', port, '-k', '', ...more];
  const urlOf = (name) => `postgres://owner:${login}@127.0.0.1:${port}/${name}`;
  let count = 0;
  return {
    ...supervise(bin('postgres'), args, options, /ready to accept connections/, 'SIGQUIT'),
    data,
    port,
    urlOf,
    /** The URL of a new, empty database. */
    async database(settings = '') {
      const name = `records_${++count}`;
      await query(urlOf('postgres'), `CREATE DATABASE ${name} ${settings}`);
      return urlOf(name);
    },
  };
}
