import {
  copyJson,
  copyRecord,
  isRecord,
  type JsonObject,
  needBoolean,
  needFunction,
  needHttpUrl,
  needKeys,
  needText,
  optional,
} from '../base/input/check.ts';
import { STEP_TOOLS } from '../document/platform-tools.ts';
import { parseToolFillers, type ToolFillers } from '../document/speech/fillers.ts';
import { POST_PROMPT } from '../document/template.ts';
import { type Arguments, parseArguments } from './arguments.ts';
import { gateFields } from './gates.ts';
import { withNonceParam } from './guards/confirmation.ts';
import { guardOf, needsOwnCall, parseRules, RULE_KEYS, type ToolRules } from './rules.ts';
import type { RawFunction, SwaigFunction, ToolDefinition, ToolHandler, ToolInfo } from './types.ts';

/** A checked tool. It never changes, so documents and overlays can share it. */
export interface Tool {
  readonly name: string;
  readonly kind: ToolInfo['kind'];
  readonly wire: SwaigFunction;
  /** `wire` as JSON without its closing brace, so that a request can append its URL. */
  readonly json: string;
  readonly arguments: Arguments;
  readonly rules: ToolRules;
  readonly handler: ToolHandler | undefined;
  readonly onCallback?: ToolDefinition['onCallback'];
  readonly skill?: string;
  /** Names the method for which this hook is in the document. It does nothing, and gives way to any hook of its name. */
  readonly declaredFor?: string;
}

/** Tools with their own URLs would each get their own token from the platform, and could not toggle one another. */
const SHARED_META_DATA_TOKEN = 'swaigkit';
export const RESERVED = [...STEP_TOOLS, POST_PROMPT];

const KEYS = [
  ...RULE_KEYS,
  ...['name', 'description', 'parameters', 'required', 'handler', 'onCallback', 'fillers', 'waitFile', 'waitFileLoops'],
  ...['webhookUrl', 'metaData', 'metaDataToken', 'active', 'wait_for_fillers', 'skip_fillers', 'extraFields'],
  ...['gates', 'gateFillers'],
];

export function needToolName(name: unknown): string {
  const text = needText(name, "A tool's name");
  if (!/^[a-zA-Z_]\w{0,63}$/.test(text)) {
    throw new TypeError(
      `Tool "${text}": a name is up to 64 letters, digits and underscores, and starts with no digit.`,
    );
  }
  if (RESERVED.includes(text)) throw new TypeError(`Tool "${text}": that name is reserved. Choose another.`);
  return text;
}

/** Makes a tool of a function in the platform's spelling. Every way of defining one ends here. */
export function assembleTool(
  fields: JsonObject,
  parts: Pick<Tool, 'arguments' | 'rules' | 'handler' | 'onCallback' | 'skill'>,
): Tool {
  const name = needToolName(fields.function);
  const what = `Tool "${name}"`;
  optional(fields.web_hook_url, needHttpUrl, `${what}: webhookUrl`);
  optional(fields.active, needBoolean, `${what}: active`);
  optional(fields.meta_data, copyRecord, `${what}: metaData`);
  const { function: _, description, parameters: __, ...rest } = fields;
  const settings = {
    ...rest,
    fillers: optional(fields.fillers as ToolFillers | undefined, parseToolFillers, `${what}: fillers`),
    ...gateFields(fields, name, what),
    meta_data_token: fields.meta_data_token ?? SHARED_META_DATA_TOKEN,
  };
  const wire = {
    function: name,
    description: needText(description, `${what}: description`),
    parameters: parts.rules.requireConfirmation ? withNonceParam(parts.arguments.wire, what) : parts.arguments.wire,
    ...copyJson(settings, what),
  };
  const external = fields.web_hook_url === undefined ? 'local' : 'webhook';
  const kind = fields.data_map === undefined ? external : 'data_map';
  const guard = guardOf(parts.rules);
  if (guard && kind !== 'local')
    throw new TypeError(`${what} cannot have ${guard}: its calls never reach this agent. Give it a handler instead.`);
  if (needsOwnCall(parts.rules) && !parts.rules.secure)
    throw new TypeError(
      `${what} cannot have both ${guard} and secure: false, since only a token shows whose call it is.`,
    );
  return { ...parts, name, kind, wire, json: JSON.stringify(wire).slice(0, -1) };
}

export function toolFromDefinition(definition: ToolDefinition<unknown>): Tool {
  const what = `Tool "${needToolName(definition?.name)}"`;
  const { name, description, parameters, required, handler, webhookUrl } = needKeys(definition, KEYS, what);
  const extra = optional(definition.extraFields, copyRecord, `${what}: extraFields`) ?? {};
  const taken = ['function', 'parameters', ...RULE_KEYS].find((key) => key in extra);
  if (taken) throw new TypeError(`${what}: "${taken}" cannot be set through extraFields.`);
  const fields = {
    function: name,
    description,
    fillers: definition.fillers,
    wait_file: definition.waitFile,
    wait_file_loops: definition.waitFileLoops,
    web_hook_url: webhookUrl,
    meta_data: definition.metaData,
    meta_data_token: definition.metaDataToken,
    active: definition.active,
    wait_for_fillers: definition.wait_for_fillers,
    skip_fillers: definition.skip_fillers,
    gates: definition.gates,
    gate_fillers: definition.gateFillers,
    ...extra,
  };
  if (fields.web_hook_url === undefined && !('data_map' in extra)) needFunction(handler, `${what}: handler`);
  return assembleTool(fields, {
    arguments: parseArguments(parameters, required, `${what}: parameters`),
    rules: parseRules({ ...definition }, what),
    handler: handler as ToolHandler | undefined,
    onCallback: optional(definition.onCallback, needFunction, `${what}: onCallback`),
  });
}

/** Accepts the deprecated `purpose` and `argument`, and emits neither. */
export function toolFromRaw(raw: RawFunction): Tool {
  const built = isRecord(raw) && typeof raw.toSwaigFunction === 'function' ? raw.toSwaigFunction() : raw;
  const {
    purpose,
    argument,
    parameters = argument,
    required,
    secure,
    ...fields
  } = copyRecord(built, 'A SWAIG function');
  const what = `Tool "${needToolName(fields.function)}"`;
  const rule = RULE_KEYS.find((key) => key in fields);
  if (rule)
    throw new TypeError(`${what} cannot have ${rule}: that is for a tool with a handler, added with defineTool.`);
  if (typeof built.handler === 'function') throw new TypeError(`${what} has a handler: add it with defineTool.`);
  return assembleTool(
    { ...fields, description: fields.description ?? purpose },
    {
      arguments: parseArguments(parameters, required, `${what}: parameters`),
      rules: parseRules({ secure }, what),
      handler: undefined,
    },
  );
}

export function toolInfo({ name, kind, wire, rules, skill }: Tool): ToolInfo {
  const { description, parameters } = wire;
  const { sensitive, requireVerifiedCaller, requireConfirmation } = rules;
  const guards = { sensitive, requireVerifiedCaller, requireConfirmation };
  return copyJson(
    { name, description, parameters, kind, secure: kind === 'local' && rules.secure, ...guards, skill },
    name,
  );
}
