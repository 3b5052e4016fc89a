#!/usr/bin/env node
import { randomUUID } from 'node:crypto';
import { suggest } from '@swaigkit/core/for-tools';
import { findAgents, selectAgents } from '../load/find-agents.ts';
import { applyEnv, directLog, LOADING_HELP } from '../load/flags.ts';
import { aiOf, toolsOf } from '../load/served.ts';
import { exitWhenFlushed, print, reserveOutput } from '../shell/output.ts';
import { createProgram, runProgram, UsageError } from '../shell/program.ts';
import { addFlags, type Flags } from './flags.ts';
import { agentListing, type Listing, replyListing, toolListing } from './listings.ts';
import { choosePlatform, describePlatforms, presetPlatform } from './platforms.ts';
import { Session } from './session.ts';
import { splitAtExec, toolArgs } from './tool-args.ts';

const EXAMPLES = `
Examples:
  swaig-test agent.ts --list-tools
  swaig-test agent.ts --exec calculate --expression "2+3"
  swaig-test agent.ts --dump-swml`;

const HELP = `
--exec fetches the document, then calls the tool through its URL and token. In the tool's
arguments, dashes in a name become underscores, a list is comma-separated or JSON, and a boolean
needs no value. --arg name=value works too. A tool that throws, passes its deadline or has a
data_map without output exits with 1. DataMap and external tools make real requests, and records
go to the agent's store unless SWAIGKIT_RECORDS is :memory:.

${LOADING_HELP}
${EXAMPLES}`;

const MORE_EXAMPLES = `${EXAMPLES.trim()}
  swaig-test agent.ts --verbose --exec get_weather --location "New York"
  swaig-test server.ts --route /support --list-tools
  swaig-test agent.ts --query-params '{"tier":"gold"}' --header X-Tenant=acme --dump-swml
  swaig-test agent.ts --custom-data '{"global_data":{"order":"1042"}}' --exec refund_order
  swaig-test agent.ts --simulate-serverless cgi --cgi-host example.com --dump-swml
  swaig-test agent.ts --simulate-serverless lambda --env-file prod.env --exec calculate --expression "2+3" --full-request`;

const FAILURES: Record<string, string> = {
  refused: 'The agent refused the call, for the reason above.',
  failed: 'The tool failed; the model would be given the apology above.',
  late: 'The tool passed its deadline; the model would be given the apology above.',
  unmapped: 'The data_map gave no output. See why with --verbose, and give it a fallback output.',
  unknown: 'The agent does not know this tool when it is called.',
};

function show({ data, text }: Listing, { raw, formatJson }: Flags): void {
  print(raw || formatJson ? JSON.stringify(data, null, raw ? 0 : 2) : text);
}

async function execute(session: Session, flags: Flags, name: string, words: string[]): Promise<void> {
  const document = await session.document();
  const tool = toolsOf(document).find((candidate) => candidate.function === name);
  if (!tool) {
    const { native_functions = [], includes = [] } = aiOf(document).SWAIG ?? {};
    const elsewhere = [...native_functions, ...includes.flatMap(({ functions }) => functions)].includes(name);
    if (elsewhere) throw new Error(`"${name}" is a native or included tool, which only the platform can call.`);
    throw new Error(
      `There is no tool "${name}". ${suggest(
        name,
        toolsOf(document).map((known) => known.function),
      )}`,
    );
  }
  if (tool.gates) console.error(`Only the platform judges the gates of "${name}", so here it runs without them.`);
  const { reply, failure } = await session.call(document, tool, await toolArgs(words, tool));
  show(replyListing(reply), flags);
  if (failure) throw failure === 'refused' ? new UsageError(FAILURES.refused) : new Error(FAILURES[failure] ?? failure);
}

async function main(file: string | undefined, flags: Flags, words: string[]): Promise<void> {
  if (flags.helpPlatforms || flags.helpExamples)
    return print(flags.helpPlatforms ? describePlatforms() : MORE_EXAMPLES);
  if (!file) throw new UsageError('Give the file of an agent, such as: swaig-test agent.ts');
  if (!flags.exec && (flags.minimal || flags.fakeFullData || flags.customData)) {
    throw new UsageError("--minimal, --fake-full-data and --custom-data shape a tool's request: add --exec.");
  }
  presetPlatform(flags);
  // A simulated platform does not have this machine's .env.
  await applyEnv(flags, flags.simulateServerless === undefined);
  const platform = choosePlatform(flags);
  if (flags.parseOnly || flags.dryRun) return print('The command line is valid.');

  directLog(flags, flags.raw);
  const standIn = platform && !process.env.SWML_BASIC_AUTH_PASSWORD ? randomUUID() : undefined;
  if (standIn) process.env.SWML_BASIC_AUTH_PASSWORD = standIn;
  reserveOutput();
  const agents = selectAgents(await findAgents(file, flags.verbose), flags);
  const acts = flags.listTools || flags.dumpSwml || flags.exec;
  if (flags.listAgents || (agents.length > 1 && !acts)) return show(agentListing(agents), flags);
  const [only] = agents;
  if (!only || agents.length > 1)
    throw new UsageError(`${file} has several agents. Choose one:\n${agentListing(agents).text}`);

  const agent = only.instance();
  if (agent.getBasicAuthCredentials()[1] === standIn) {
    agent.log.warn(
      'This run uses a made-up password. Deployed, the agent will not start without SWML_BASIC_AUTH_PASSWORD.',
    );
  }
  try {
    await agent.ready();
    const session = new Session(agent, flags, platform);
    if (flags.exec) return await execute(session, flags, flags.exec, words);
    const document = await session.document();
    show(flags.dumpSwml ? { data: document, text: JSON.stringify(document, null, 2) } : toolListing(document), flags);
  } finally {
    await agent.stop();
  }
}

const { own, forTool } = splitAtExec(process.argv.slice(2));
const program = createProgram('swaig-test', "Try an agent's document and tools without a phone or a server.", HELP);
addFlags(
  program.argument('[file]', 'a .yaml or .json agent file, or a .ts or .js file that exports or starts an agent'),
);
await runProgram(
  program.action((file, flags) => main(file, flags, forTool)),
  own,
);
exitWhenFlushed();
