import { statSync } from 'node:fs';
import type { JsonObject } from '@swaigkit/core';
import { type Command, Option } from 'commander';
import { jsonObject, type Pair, pairs } from '../shell/values.ts';
import { readEnvFile } from './env-file.ts';
import type { Selection } from './find-agents.ts';

/** The flags of every command that loads an agent and fetches its document. */
export interface LoadFlags extends Selection {
  verbose?: boolean;
  envFile?: string;
  env?: Pair[];
  queryParams?: JsonObject;
  header?: Pair[];
  body?: JsonObject;
}

export const LOADING_HELP = `A program needs no build step. Its agents are those that it exports as instances or classes,
registers on an AgentServer, mounts in another app or starts with run(). It runs as the main
program would, but nothing listens on a port, and what it prints goes to standard error.

An env file may have "export", comments, quotes and values over several lines. Double quotes
take \\n and \\". Nothing is expanded.`;

export function addLoadFlags(command: Command): Command {
  return command
    .optionsGroup('Loading:')
    .addOption(new Option('--agent-class <name>', 'choose an agent by its class or export').conflicts('route'))
    .option('--route <path>', 'choose an agent by its route')
    .option('--env-file <file>', 'set variables from this file instead of .env')
    .option('--env <NAME=VALUE>', 'set a variable, over the file; repeatable', pairs)
    .option('-v, --verbose', "show the agent's log and each step on standard error")
    .optionsGroup('The fetch:')
    .option('--query-params <json>', "the query of the document's URL", jsonObject)
    .option('--header <NAME=VALUE>', 'an HTTP header; repeatable', pairs)
    .option('--body <json>', 'keys to merge into its body', jsonObject);
}

/** Those of `--env-file`. Without it, those of `.env` in the working folder that are not set already. */
export async function envFileValues(envFile: string | undefined): Promise<Pair[]> {
  if (envFile) return [...(await readEnvFile(envFile))];
  // A Python virtual environment is often a folder of that name.
  if (!statSync('.env', { throwIfNoEntry: false })?.isFile()) return [];
  return [...(await readEnvFile('.env'))].filter(([name]) => process.env[name] === undefined);
}

/** Sets the variables of the env file, then those of `--env`. */
export async function applyEnv({ envFile, env = [] }: LoadFlags, readsDotEnv = true): Promise<void> {
  const fromFile = envFile || readsDotEnv ? await envFileValues(envFile) : [];
  for (const [name, value] of [...fromFile, ...env]) process.env[name] = value;
}

/** The log goes to standard error, and holds only problems unless `--verbose` is given. */
export function directLog({ verbose }: LoadFlags, silent = false): void {
  process.env.SIGNALWIRE_LOG_MODE = silent ? 'off' : 'stderr';
  process.env.SIGNALWIRE_LOG_LEVEL = verbose ? 'debug' : 'warn';
  process.env.SIGNALWIRE_LOG_FORMAT = 'text';
}

export function withQuery(address: string, { queryParams = {} }: LoadFlags): URL {
  const url = new URL(address);
  for (const [name, value] of Object.entries(queryParams)) {
    url.searchParams.set(name, typeof value === 'string' ? value : JSON.stringify(value));
  }
  return url;
}
