import {
  copyRecord,
  isRecord,
  type JsonObject,
  messageOf,
  needOneOf,
  needString,
  needText,
} from '../../base/input/check.ts';
import { documentOf, SWML_VERSION, type SwmlDocument, type Verb } from '../../document/swml/document.ts';
import { ConversationResult } from './conversation-result.ts';
import { asData } from './data-json.ts';
import type {
  ConferenceOptions,
  PaymentAction,
  PaymentParameter,
  PaymentPrompt,
  PayOptions,
  RecordOptions,
  RpcOptions,
  SmsOptions,
  TapOptions,
} from './options.ts';
import { conferenceVerb, payVerbs, recordVerb, rpcVerb, smsVerb, tapVerb } from './verbs.ts';

function parseDocument(swml: unknown): JsonObject {
  let document: JsonObject;
  try {
    document = copyRecord(typeof swml === 'string' ? JSON.parse(swml) : swml, 'The document');
  } catch (error) {
    throw new TypeError(`executeSwml needs a SWML document or its JSON. ${messageOf(error)}`);
  }
  if (!isRecord(document.sections) || !Array.isArray(document.sections.main)) {
    throw new TypeError('executeSwml needs a document with a list of verbs at sections.main.');
  }
  return { version: SWML_VERSION, ...document };
}

const run = <T extends FunctionResult>(result: T, ...verbs: Verb[]): T => result.executeSwml(documentOf(verbs));

/**
 * What a tool answers: text for the model, and actions for the platform.
 *
 * @example
 * new FunctionResult('Tell the caller that you are putting them through.', true).connect('+15555550123');
 */
export class FunctionResult extends ConversationResult {
  /** Runs a SWML document on the call. With `transfer` the call leaves the agent; without, the agent resumes. */
  executeSwml(swml: SwmlDocument | JsonObject | string, transfer = false): this {
    // `transfer` belongs beside the document. Inside it, the platform ignores it. SignalWire's guides put it first.
    this.action.push({ ...(transfer ? { transfer: true } : {}), SWML: parseDocument(swml) });
    return this;
  }

  /** Dials a number or SIP address. Unless `final`, the agent stays on the call, is billed, and resumes afterwards. */
  connect(to: string, final = true, from?: string): this {
    return this.executeSwml(documentOf([{ connect: { to: needText(to, 'connect: to'), from } }]), final);
  }

  /** Moves the call to another SWML URL or section. `aiResponse` is what the model is told if the call comes back. */
  swmlTransfer(dest: string, aiResponse: string, final = true): this {
    const note = { set: { ai_response: needString(aiResponse, 'swmlTransfer: aiResponse') } };
    return this.executeSwml(documentOf([note, { transfer: { dest: needText(dest, 'swmlTransfer: dest') } }]), final);
  }

  /** Ends the AI and goes on at a section or SWML URL, optionally with a summary of the conversation. */
  transfer(dest: string, summarize = false): this {
    return this.addAction('transfer', { dest: needText(dest, 'transfer: dest'), summarize: summarize || undefined });
  }

  /** Sends an event to the connected browser or app, as an action of its own. */
  userEvent(event: JsonObject): this {
    return this.addAction('user_event', copyRecord(event, 'userEvent', asData));
  }

  /** Sends an event to the connected browser or app, through the `user_event` verb. */
  swmlUserEvent(event: JsonObject): this {
    return run(this, { user_event: { event: copyRecord(event, 'swmlUserEvent', asData) } });
  }

  /** Has the platform send a text message. */
  sendSms(options: SmsOptions): this {
    return run(this, smsVerb(options));
  }

  /** Starts recording in the background. */
  recordCall(options: RecordOptions = {}): this {
    return run(this, recordVerb(options));
  }

  /** Stops the named recording, or the latest. */
  stopRecordCall(controlId?: string): this {
    return run(this, { stop_record_call: { control_id: controlId } });
  }

  /** Streams the call's audio to an RTP or WebSocket address. */
  tap(options: TapOptions): this {
    return run(this, tapVerb(options));
  }

  /** Stops the named tap, or the latest. */
  stopTap(controlId?: string): this {
    return run(this, { stop_tap: { control_id: controlId } });
  }

  /** Moves the call to a video room. Unless `final`, the agent stays on the call, is billed, and resumes afterwards. */
  joinRoom(name: string, final = true): this {
    return this.executeSwml(documentOf([{ join_room: { name: needText(name, 'joinRoom: name') } }]), final);
  }

  /** Moves the call to a conference. Unless `final`, the agent stays on the call, is billed, and resumes afterwards. */
  joinConference(name: string, options: ConferenceOptions = {}, final = true): this {
    return this.executeSwml(documentOf([conferenceVerb(name, options)]), final);
  }

  /** Hands a SIP call to another address. Unless `final`, the agent stays on the call, and resumes if that fails. */
  sipRefer(toUri: string, final = true): this {
    return this.executeSwml(documentOf([{ sip_refer: { to_uri: needText(toUri, 'sipRefer: toUri') } }]), final);
  }

  /**
   * Takes a card by keypad. The digits go to the payment connector, never to the agent. Numbers and booleans are sent
   * as strings, which the platform wants although its published schema says otherwise.
   */
  pay(options: PayOptions): this {
    return run(this, ...payVerbs(options));
  }

  /** Calls one of the platform's RPC methods, such as one that acts on another call. */
  executeRpc(options: RpcOptions): this {
    return run(this, rpcVerb(options));
  }

  /** Starts a second call, which runs the SWML at `destSwml`. */
  rpcDial(toNumber: string, fromNumber: string, destSwml: string, type = 'phone'): this {
    const params = { to_number: needText(toNumber, 'rpcDial: to'), from_number: needText(fromNumber, 'rpcDial: from') };
    const dest_swml = needText(destSwml, 'rpcDial: destSwml');
    return this.executeRpc({ method: 'dial', params: { devices: { type, params }, dest_swml } });
  }

  /** Adds a message to the conversation of another call. */
  rpcAiMessage(callId: string, text: string, role = 'system'): this {
    const params = { role, message_text: needText(text, 'rpcAiMessage: text') };
    return this.executeRpc({ method: 'ai_message', callId: needText(callId, 'rpcAiMessage: callId'), params });
  }

  /** Merges keys into the `global_data` of another call. */
  rpcAiGlobalData(callId: string, data: JsonObject): this {
    const params = { global_data: copyRecord(data, 'rpcAiGlobalData: data', asData) };
    return this.executeRpc({ method: 'ai_message', callId: needText(callId, 'rpcAiGlobalData: callId'), params });
  }

  /** Takes another call off hold. */
  rpcAiUnhold(callId: string): this {
    return this.executeRpc({ method: 'ai_unhold', callId: needText(callId, 'rpcAiUnhold: callId') });
  }

  /** Something to say or play, for `createPaymentPrompt`. */
  static createPaymentAction(type: PaymentAction['type'], phrase: string): PaymentAction {
    const known = needOneOf(String(type).toLowerCase(), ['say', 'play'], "A payment action's type");
    return { type: known === 'say' ? 'Say' : 'Play', phrase: needText(phrase, "A payment action's phrase") };
  }

  /** One of the `prompts` of `pay`: what the caller hears at a step of the payment. */
  static createPaymentPrompt(
    step: string,
    actions: readonly PaymentAction[],
    cardType?: string,
    errorType?: string,
  ): PaymentPrompt {
    const prompt = { for: needText(step, "A payment prompt's step"), actions };
    return copyRecord({ ...prompt, card_type: cardType, error_type: errorType }, 'A payment prompt');
  }

  /** One of the `parameters` of `pay`, which go to the payment connector. */
  static createPaymentParameter(name: string, value: string): PaymentParameter {
    return { name: needText(name, "A payment parameter's name"), value: needString(value, `Parameter "${name}"`) };
  }
}
