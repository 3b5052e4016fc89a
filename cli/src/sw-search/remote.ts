import { envText } from '@swaigkit/core/for-tools';
import { openRemote } from '@swaigkit/search';
import { type Command, InvalidArgumentError } from 'commander';
import { UsageError } from '../shell/program.ts';
import { addQueryFlags, printResults, type QueryFlags, searchOptions } from './results.ts';

const HELP = `
Other users of this machine can see a password on a command line, so prefer SWML_BASIC_AUTH_PASSWORD. It is used
with --user, and for a server on localhost whose URL has no credentials.

Example:
  sw-search remote user:password@localhost:8001 "refunds" --index-name help`;

interface Flags extends QueryFlags {
  indexName: string;
  timeout: number;
  user?: string;
  password?: string;
}

function parseSeconds(value: string): number {
  if (!(Number(value) > 0 && Number(value) <= 3600))
    throw new InvalidArgumentError('Use a number of seconds, up to 3600.');
  return Number(value);
}

/** A server on this machine most likely reads the same variables. No other host is sent that password unasked. */
function withLocalCredentials(address: string): string {
  const password = envText('SWML_BASIC_AUTH_PASSWORD');
  const [, scheme = 'http://', rest] =
    /^(https?:\/\/)?((?:localhost|127\.0\.0\.1)(?::\d+)?(?:\/.*)?)$/.exec(address) ?? [];
  const userinfo = [envText('SWML_BASIC_AUTH_USER') ?? 'signalwire', password ?? ''].map(encodeURIComponent).join(':');
  return password && rest ? `${scheme}${userinfo}@${rest}` : address;
}

/** `--user` asks for a login, so any host is then sent the password. It replaces credentials in the URL. */
function withCredentials(address: string, { user, password }: Flags): string {
  if (user === undefined) {
    if (password !== undefined) throw new UsageError('--password needs --user.');
    return withLocalCredentials(address);
  }
  const secret = password ?? envText('SWML_BASIC_AUTH_PASSWORD');
  if (secret === undefined)
    throw new UsageError('--user needs a password: set SWML_BASIC_AUTH_PASSWORD, or give --password.');
  const [, scheme = 'http://', rest] = /^(\w+:\/\/)?(?:[^/?#]*@)?(.*)$/s.exec(address) ?? [];
  return `${scheme}${[user, secret].map(encodeURIComponent).join(':')}@${rest}`;
}

async function remote(address: string, query: string, flags: Flags): Promise<void> {
  const index = openRemote({
    url: withCredentials(address, flags),
    index: flags.indexName,
    timeoutSecs: flags.timeout,
  });
  const started = performance.now();
  try {
    printResults(query, await index.search(query, searchOptions(flags)), flags);
    if (flags.verbose) console.error(`The server answered in ${Math.round(performance.now() - started)} ms.`);
  } finally {
    await index.close();
  }
}

export function addRemote(program: Command): void {
  const command = program
    .command('remote')
    .description('search an index on a search server')
    .argument('<url>', 'the server, with user:password@')
    .argument('<query>', 'what to look for, in quotes')
    .option('--index-name <name>', 'the index to search', 'default')
    .option('--user <name>', 'log in with this name, in place of one in the URL')
    .option('--password <text>', 'the password for --user (default: SWML_BASIC_AUTH_PASSWORD)')
    .option('--timeout <seconds>', 'how long to wait', parseSeconds, 30);
  addQueryFlags(command).addHelpText('after', HELP).action(remote);
}
