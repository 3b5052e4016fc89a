import type { JsonObject } from '@swaigkit/core';
import { type Command, Option } from 'commander';
import { addLoadFlags, type LoadFlags } from '../load/flags.ts';
import { jsonObject, jsonValue, type Pair, pairs } from '../shell/values.ts';
import { addPlatformFlags, type PlatformFlags } from './platforms.ts';

export interface Flags extends LoadFlags, PlatformFlags {
  listTools?: boolean;
  listAgents?: boolean;
  dumpSwml?: boolean;
  exec?: string;
  parseOnly?: boolean;
  dryRun?: boolean;
  helpPlatforms?: boolean;
  helpExamples?: boolean;
  raw?: boolean;
  formatJson?: boolean;
  fullRequest?: boolean;
  minimal?: boolean;
  fakeFullData?: boolean;
  customData?: JsonObject;
  callType: 'webrtc' | 'sip' | 'phone';
  callDirection: 'inbound' | 'outbound';
  callState: string;
  callId?: string;
  projectId?: string;
  spaceId?: string;
  fromNumber?: string;
  toExtension?: string;
  userVars?: JsonObject;
  method: 'GET' | 'POST';
  override?: Pair[];
  overrideJson?: [path: string, value: unknown][];
}

const ACTIONS = ['listTools', 'listAgents', 'dumpSwml', 'exec'];

/** Switches of swaig-test's own that people put after a tool's arguments. */
export const TRAILING_SWITCHES = [
  '--full-request',
  '--format-json',
  '--verbose',
  '--raw',
  '--minimal',
  '--fake-full-data',
  '--parse-only',
  '--dry-run',
];

function action(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.conflicts(ACTIONS.filter((name) => name !== option.attributeName()));
}

function jsonPairs(text: string, earlier: Flags['overrideJson'] = []): Flags['overrideJson'] {
  return [...earlier, ...pairs(text).map(([path, value]): [string, unknown] => [path, jsonValue(value)])];
}

export function addFlags(program: Command): void {
  program
    .optionsGroup('Actions:')
    .addOption(action('--list-tools', 'list the tools that a call would get (the default)'))
    .addOption(action('--list-agents', 'list the agents in the file (the default when it has several)'))
    .addOption(action('--dump-swml', 'print the document; standard output holds only its JSON'))
    .addOption(action('--exec <tool>', 'call a tool; all that follows is its arguments, as --name value'))
    .option('--parse-only', 'check the command line and the env file, and load nothing')
    .option('--dry-run', 'the same as --parse-only')
    .option('--help-platforms', 'explain --simulate-serverless')
    .option('--help-examples', 'show more examples')
    .optionsGroup('Output:')
    .addOption(new Option('--raw', 'compact JSON, and no log').conflicts(['verbose', 'formatJson']))
    .option('--format-json', 'indented JSON')
    .option('--full-request', 'also print each HTTP request and reply on standard error, without credentials')
    .optionsGroup("A tool's request:")
    .addOption(new Option('--minimal', 'send only the name, arguments and call id').conflicts('fakeFullData'))
    .option('--fake-full-data', 'send every field that the platform would (the default)')
    .option('--custom-data <json>', 'keys to merge into it', jsonObject)
    .optionsGroup('The call:')
    .addOption(new Option('--call-type <type>').choices(['webrtc', 'sip', 'phone']).default('webrtc'))
    .addOption(new Option('--call-direction <direction>').choices(['inbound', 'outbound']).default('inbound'))
    .option('--call-state <state>', '', 'created')
    .option('--call-id <id>', 'default: a new one')
    .option('--project-id <id>', 'default: a new one')
    .option('--space-id <id>', 'default: a new one')
    .option('--from-number <number>', 'the caller')
    .option('--to-extension <address>', 'what was dialled');
  addLoadFlags(program)
    .option('--user-vars <json>', 'sent as vars.userVariables', jsonObject)
    .addOption(new Option('--method <method>').choices(['POST', 'GET']).default('POST'))
    .option('--override <a.b=value>', 'set one value of its body to text; repeatable', pairs)
    .option('--override-json <a.b=json>', 'set one value of its body to JSON; repeatable', jsonPairs);
  addPlatformFlags(program);
}
