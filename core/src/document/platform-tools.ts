import type { JsonObject } from '../base/input/check.ts';
import { copyRecord, needHttpUrl, needKeys, needOneOf, needTexts, optional, snakeKeys } from '../base/input/check.ts';
import type { Content } from './content.ts';
import type { FillerMap, Fillers } from './speech/fillers.ts';
import { parseFillers } from './speech/fillers.ts';

const NATIVE_FUNCTIONS = ['check_time', 'wait_seconds', 'wait_for_user', 'adjust_response_latency'];
/** The model has these without being given them. */
const ALWAYS_THERE = ['hangup', 'get_visual_input', 'get_ideal_strategy', 'pause_conversation'];
export const PLATFORM_TOOLS = [...NATIVE_FUNCTIONS, ...ALWAYS_THERE];
/** The platform adds these in step mode. */
export const STEP_TOOLS = ['next_step', 'change_context', 'gather_submit'];
const WITH_FILLERS = [...NATIVE_FUNCTIONS, 'next_step', 'change_context', ...ALWAYS_THERE];

/** What `addMcpServer` takes. */
export interface McpServerOptions {
  headers?: Record<string, string>;
  /** Loads the server's resources into `global_data`. */
  resources?: boolean;
  resourceVars?: Record<string, string>;
}

export function parseNativeFunctions(names: readonly string[]): string[] {
  return needTexts(names, 'Native functions').map((name) => needOneOf(name, NATIVE_FUNCTIONS, 'A native function'));
}

export function parseInclude(url: string, functions: readonly string[], metaData: JsonObject | undefined): JsonObject {
  return {
    url: needHttpUrl(url, "An include's url"),
    functions: needTexts(functions, "An include's functions"),
    meta_data: optional(metaData, copyRecord, "An include's metaData"),
  };
}

export function parseInternalFillers(fillers: Readonly<Record<string, Fillers>>): Record<string, FillerMap> {
  const entries = Object.entries(copyRecord(fillers, 'Internal fillers')).map(([name, phrases]) => [
    needOneOf(name, WITH_FILLERS, 'The tool of an internal filler'),
    parseFillers(phrases as Fillers, `Internal fillers of "${name}"`),
  ]);
  return Object.fromEntries(entries);
}

export function parseMcpServer(url: string, options: McpServerOptions): JsonObject {
  needKeys(options, ['headers', 'resources', 'resourceVars'], 'addMcpServer');
  return copyRecord({ url: needHttpUrl(url, "An MCP server's url"), ...snakeKeys(options) }, 'addMcpServer');
}

/** Every tool that a step may name, or undefined where an MCP server may bring any. */
export function callableNames(content: Content, defined: Iterable<string>): string[] | undefined {
  if (content.mcpServers.length > 0) return undefined;
  const included = content.includes.flatMap((include) => include.functions as string[]);
  return [...defined, ...content.nativeFunctions, ...included, ...ALWAYS_THERE];
}
