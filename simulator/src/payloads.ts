import { createHash, randomUUID } from 'node:crypto';
import type { JsonObject, SwaigFunction } from '@swaigkit/core';
import { copyRecord, needBoolean, needOneOf, needString, needText } from '@swaigkit/core/for-tools';

const CALLER_ID_KEYS = ['caller_id_num', 'caller_id_number', 'none'] as const;
type CallerIdKey = (typeof CALLER_ID_KEYS)[number];

/** Who is calling whom. Everything has a default. */
export interface CallDetails {
  callId?: string;
  /** The caller's number or SIP address. Default +15555550100. */
  from?: string;
  /** The number or SIP address that was dialled. */
  to?: string;
  /** Default `sip` where `to` or `from` is a SIP address, otherwise `phone`. */
  type?: 'phone' | 'sip' | 'webrtc';
  /** Default `inbound`. */
  direction?: 'inbound' | 'outbound';
  /** The call's state at the first fetch. Default `created`. */
  state?: string;
  projectId?: string;
  spaceId?: string;
  /** The name that comes with the caller's number. */
  callerName?: string;
  /** The script variables that the call starts with. */
  vars?: JsonObject;
  /**
   * Plays a text chat. `callId` is then the conversation's id, and tool calls and the report have another `call_id`.
   * The report's `call_log` ends with the summary, as a turn of the agent's.
   */
  chat?: boolean;
  /**
   * The key of the caller's number in tool calls and the report. By default tool calls have `caller_id_num`, the report
   * has `caller_id_number`, and a chat without `from` has none.
   */
  callerIdKey?: CallerIdKey;
}

/** All that the platform knows of a call before it fetches a document. */
export interface CallFacts extends Readonly<Required<Omit<CallDetails, 'callerIdKey'>>> {
  readonly callerIdKey: CallerIdKey | undefined;
  readonly nodeId: string;
  readonly segmentId: string;
  readonly aiSessionId: string;
}

const APP_NAME = 'swml app';
const DEFAULT_ZONE = 'US/Central';
const isSip = (address: unknown): boolean => /^sips?:/i.test(String(address));

export function callFacts(options: CallDetails = {}): CallFacts {
  const guessed = isSip(options.to) || isSip(options.from) ? 'sip' : 'phone';
  const type = needOneOf(options.type ?? guessed, ['phone', 'sip', 'webrtc'], "The call's type");
  const from = needString(options.from ?? (type === 'sip' ? 'sip:caller@example.com' : '+15555550100'), 'from');
  const chat = needBoolean(options.chat ?? false, 'chat');
  const key = options.callerIdKey ?? (chat && options.from === undefined ? 'none' : undefined);
  return {
    chat,
    callerIdKey: key === undefined ? undefined : needOneOf(key, CALLER_ID_KEYS, 'callerIdKey'),
    callId: needText(options.callId ?? randomUUID(), 'callId'),
    from,
    to: needString(options.to ?? (type === 'sip' ? 'sip:agent@example.com' : '+15555550199'), 'to'),
    type,
    direction: needOneOf(options.direction ?? 'inbound', ['inbound', 'outbound'], "The call's direction"),
    state: needText(options.state ?? 'created', "The call's state"),
    projectId: needText(options.projectId ?? randomUUID(), 'projectId'),
    spaceId: needText(options.spaceId ?? randomUUID(), 'spaceId'),
    callerName: needString(options.callerName ?? from, 'callerName'),
    vars: copyRecord(options.vars ?? {}, 'vars'),
    nodeId: randomUUID(),
    segmentId: randomUUID(),
    aiSessionId: randomUUID(),
  };
}

function sipData({ from, to }: CallFacts): JsonObject {
  const parts = (role: string, address: string): JsonObject => {
    const uri = address.replace(/^sips?:/i, '');
    const [user, host = ''] = uri.split('@');
    return { [`sip_${role}_uri`]: uri, [`sip_${role}_user`]: user, [`sip_${role}_host`]: host };
  };
  return { ...parts('from', from), ...parts('to', to), ...parts('req', to) };
}

/** The `call` of a fetch, which is also the `call` scope of variables. */
export function callObject(facts: CallFacts): JsonObject {
  const { from, to, type } = facts;
  return {
    call_id: facts.callId,
    node_id: facts.nodeId,
    segment_id: facts.segmentId,
    call_state: facts.state,
    direction: facts.direction,
    type,
    from,
    to,
    ...(type === 'phone' ? { from_number: from, to_number: to } : {}),
    ...(type === 'sip' ? { sip_data: sipData(facts) } : {}),
    headers: [],
    project_id: facts.projectId,
    space_id: facts.spaceId,
  };
}

/** The body of a document fetch. */
export function fetchPayload(facts: CallFacts): JsonObject {
  return { call: callObject(facts), vars: facts.vars, envs: {} };
}

function callerFields(facts: CallFacts, key: CallerIdKey): JsonObject {
  return facts.callerIdKey === 'none' ? {} : { caller_id_name: facts.callerName, [key]: facts.from };
}

export const conversationType = ({ chat }: CallFacts): string => (chat ? 'chat' : 'voice');

/** What every callback of an AI session carries. `usualKey` is where this kind of callback has the caller's number. */
export function sessionFields(facts: CallFacts, usualKey: CallerIdKey): JsonObject {
  return {
    app_name: APP_NAME,
    // A chat's document is fetched under the conversation's id, which its callbacks bring under another name.
    ...(facts.chat ? { call_id: facts.segmentId, conversation_id: facts.callId } : { call_id: facts.callId }),
    ai_session_id: facts.aiSessionId,
    project_id: facts.projectId,
    space_id: facts.spaceId,
    ...callerFields(facts, facts.callerIdKey ?? usualKey),
  };
}

/** The name of a tool's metadata store. Without one of its own, it follows from the URL and its credentials. */
export function metaDataToken(tool: SwaigFunction): string {
  if (typeof tool.meta_data_token === 'string' && tool.meta_data_token) return tool.meta_data_token;
  const source = JSON.stringify([tool.web_hook_url, tool.web_hook_auth_user, tool.web_hook_auth_password]);
  return createHash('sha256').update(source).digest('hex').slice(0, 32);
}

/** The body of a tool call. */
export function toolPayload(
  facts: CallFacts,
  tool: SwaigFunction,
  args: JsonObject,
  state: { globalData: JsonObject; metaData: JsonObject },
): JsonObject {
  return {
    ...sessionFields(facts, 'caller_id_num'),
    content_type: 'text/swaig',
    content_disposition: 'SWAIG Function',
    version: '2.0',
    conversation_type: conversationType(facts),
    function: tool.function,
    description: tool.description,
    argument_desc: tool.parameters ?? { type: 'object', properties: {} },
    argument: { parsed: [args], raw: JSON.stringify(args), substituted: '' },
    channel_active: true,
    channel_offhook: true,
    channel_ready: true,
    global_data: state.globalData,
    meta_data: state.metaData,
    meta_data_token: metaDataToken(tool),
  };
}

/** The variables that the platform gives a data_map. `timeZone` is the document's `local_tz`. */
export function dataMapScope(
  facts: CallFacts,
  toolName: string,
  now: Date,
  timeZone: string = DEFAULT_ZONE,
): { callFields: JsonObject; promptVars: JsonObject } {
  const local = (format: Intl.DateTimeFormatOptions): string => {
    try {
      return now.toLocaleString('en-US', { timeZone, ...format }).replace(/\s/g, ' ');
    } catch {
      throw new RangeError(
        `The param local_tz is "${timeZone}", which is not a time zone. Use an IANA name such as "America/Chicago".`,
      );
    }
  };
  const hour = Number(local({ hour: 'numeric', hourCycle: 'h23' }));
  return {
    callFields: { ...sessionFields(facts, 'caller_id_num'), function: toolName },
    promptVars: {
      ...facts.vars,
      call_direction: facts.direction,
      ...callerFields(facts, 'caller_id_number'),
      local_date: local({ year: 'numeric', month: '2-digit', day: '2-digit' }),
      spoken_date: local({ dateStyle: 'full' }),
      local_time: local({ timeStyle: 'short' }),
      time_of_day: hour < 12 ? 'morning' : hour < 17 ? 'afternoon' : 'evening',
      supported_languages: 'English',
      default_language: 'English',
    },
  };
}
