// The platform drops a whole function for one fault in one gate, and tells nobody. So its rules are applied here first.

import {
  copyJson,
  isRecord,
  type JsonObject,
  needKeys,
  needList,
  needSnakeKeys,
  needString,
  needText,
  optional,
  refuse,
  snakeKeys,
} from '../base/input/check.ts';
import { PLATFORM_TOOLS } from '../document/platform-tools.ts';
import { parseToolFillers, type ToolFillers } from '../document/speech/fillers.ts';
import type { ToolReply } from './result/options.ts';
import { NO_NEWS, REPLY_KEYS } from './result/to-reply.ts';

/** A yes/no question that the platform has a model answer before it runs a tool. Keys may also be in snake_case. */
export type SemanticGate = {
  /** It can name `conversation`, `semantic_state` and `proposed_function`. */
  question: string;
  /** The least probability of yes that passes: above 0, up to 1. */
  threshold: number;
  /** Letters, digits and underscores. Default: `gate_1`, `gate_2` and so on. */
  id?: string;
  /** What yes and no mean. */
  criteria?: { true?: string; false?: string };
  /** How many of the caller's latest video frames the model sees, up to 5. True is one. */
  visualInput?: boolean | number;
  visual_input?: boolean | number;
} & ({ onFail: GateReply } | { on_fail: GateReply });

/** Stands in for the tool's reply when the gate does not pass: text, a `FunctionResult`, or `{ response, action }`. */
type GateReply = string | ToolReply | { toDict(): ToolReply };

const KEYS = ['id', 'question', 'criteria', 'threshold', 'on_fail', 'visual_input'];
const MOST = { gates: 8, frames: 5, questionBytes: 8192, criterionBytes: 2048, replyBytes: 8192 };

/** The platform's own functions, and the hooks that it calls itself. */
const UNGATED = [...PLATFORM_TOOLS, 'end_call', 'startup_hook', 'hangup_hook', 'check_for_input'];

/** Gives the bytes that a value takes as the platform prints it, with six decimals for a fraction. */
function printedBytes(value: unknown): number {
  let padding = 0;
  const text = JSON.stringify(value, (_, item) => {
    if (typeof item === 'number' && !Number.isInteger(item)) padding += item.toFixed(6).length - String(item).length;
    return item;
  });
  return Buffer.byteLength(text) + padding;
}

function checkSize(bytes: number, most: number, what: string): void {
  if (bytes > most) throw new RangeError(`${what} takes ${bytes} bytes, and the platform allows ${most}. Shorten it.`);
}

function checkCharacters(value: unknown, what: string): void {
  if (typeof value === 'string' && /[\0\p{Surrogate}]/u.test(value))
    throw new TypeError(`${what} holds a NUL or half of a surrogate pair, which the platform cannot read. Remove it.`);
  if (typeof value === 'object' && value) for (const part of Object.entries(value).flat()) checkCharacters(part, what);
}

function parseReply(given: unknown, what: string): ToolReply {
  const built = isRecord(given) && typeof given.toDict === 'function' ? given.toDict() : given;
  const reply = typeof built === 'string' ? { response: built } : built;
  if (!isRecord(reply)) refuse(what, 'text, a FunctionResult or { response, action }', reply);
  const { response, action } = needKeys(reply, REPLY_KEYS, what);
  // That is what a result without a response says, and it would pass for a success.
  if (response === NO_NEWS) throw new TypeError(`${what} needs a response which says that the tool did not run.`);
  if (isRecord(response)) {
    needKeys(response, ['tool_result', 'tool_prompt'], `${what}: response`);
    needText(response.tool_result, `${what}: response.tool_result`);
    optional(response.tool_prompt, needString, `${what}: response.tool_prompt`);
  } else needText(response, `${what}: response, which says that the tool did not run,`);
  optional(action as unknown[] | undefined, needList, `${what}: action`);
  const wire = copyJson(reply, what);
  checkSize(printedBytes(wire), MOST.replyBytes, what);
  return wire;
}

function checkCriteria(criteria: unknown, what: string): void {
  const given = Object.entries(snakeKeys(needKeys(criteria as object, ['true', 'false'], what)));
  if (given.length === 0) throw new TypeError(`${what} is empty. Give it "true" or "false", or leave it out.`);
  for (const [key, text] of given)
    checkSize(Buffer.byteLength(needText(text, `${what}.${key}`)), MOST.criterionBytes, `${what}.${key}`);
}

function parseGate(given: unknown, what: string): JsonObject {
  const gate = needSnakeKeys(given, KEYS, what);
  const { id, question, threshold, visual_input: frames = false } = gate;
  checkSize(Buffer.byteLength(needText(question, `${what}: question`)), MOST.questionBytes, `${what}: question`);
  if (typeof threshold !== 'number' || !(threshold > 0 && threshold <= 1))
    refuse(`${what}: threshold`, 'a number above 0 and at most 1', threshold);
  if (id !== undefined && !/^\w{1,64}$/.test(needText(id, `${what}: id`)))
    throw new TypeError(`${what}: an id is up to 64 letters, digits and underscores.`);
  const isCount = typeof frames === 'number' && Number.isInteger(frames) && frames >= 0 && frames <= MOST.frames;
  if (!isCount && typeof frames !== 'boolean')
    refuse(`${what}: visualInput`, `true, false or a whole number from 0 to ${MOST.frames}`, frames);
  optional(gate.criteria, checkCriteria, `${what}: criteria`);
  const wire = copyJson({ ...gate, on_fail: parseReply(gate.on_fail, `${what}: onFail`) }, what);
  checkCharacters(wire, what);
  return wire;
}

/** Gates as the platform takes them. `what` names their owner. */
export function parseGates(given: unknown, what: string): JsonObject[] {
  const { length } = needList(given as unknown[], `${what}: gates`);
  if (length < 1 || length > MOST.gates)
    throw new RangeError(`${what} has ${length} gates. Give it 1 to ${MOST.gates}, or leave "gates" out.`);
  const gates = Array.from(given as unknown[], (gate, at) => parseGate(gate, `${what}: gate ${at + 1}`));
  const ids = gates.map(({ id }, at) => id ?? `gate_${at + 1}`);
  const twice = ids.find((id, at) => ids.indexOf(id) < at);
  if (twice) throw new TypeError(`${what} has two gates with the id "${twice}". Give one of them another.`);
  return gates;
}

/** The checked `gates` and `gate_fillers` of the function `name`. */
export function gateFields(fields: JsonObject, name: string, what: string): JsonObject {
  // The platform finds these keys in any case, so another spelling would bring it unchecked gates.
  const stray = Object.keys(fields).find((key) => /^gate(s|_?fillers)$/i.test(key) && /[A-Z]/.test(key));
  if (stray) throw new TypeError(`${what} has the key "${stray}". Here they are spelt "gates" and "gate_fillers".`);
  const { gates, gate_fillers: fillers } = fields;
  if (gates === undefined && fillers !== undefined)
    throw new TypeError(`${what} has gate fillers but no gates. Add a gate, or use "fillers".`);
  if (gates === undefined) return {};
  if (UNGATED.includes(name))
    throw new TypeError(`${what} cannot have gates: the platform has a function of that name. Choose another.`);
  return {
    gates: parseGates(gates, what),
    gate_fillers: optional(fillers as ToolFillers | undefined, parseToolFillers, `${what}: gateFillers`),
  };
}
