import type { JsonObject } from '../../base/input/check.ts';

/** One instruction to the platform, such as `{ hangup: true }`. */
export type Action = JsonObject;

/** A tool's reply as it goes on the wire. */
export interface ToolReply {
  response?: string | { tool_result?: unknown; tool_prompt?: string };
  action?: Action[];
  post_process?: boolean;
}

/** What `FunctionResult.hold` takes. */
export interface HoldOptions {
  /** Seconds, held to 0 to 900. Default 300. */
  timeout?: number;
  /** What the model should tell the caller before the hold starts. */
  prompt?: string;
  /** The step to enter when the hold is lifted. */
  step?: string;
  /** The step to enter when the hold runs out. */
  timeoutStep?: string;
}

/** What `FunctionResult.waitForUser` takes. */
export interface WaitForUserOptions {
  enabled?: boolean;
  /** The platform reads this as a number of turns. */
  timeout?: number;
  answerFirst?: boolean;
}

/** What `FunctionResult.switchContext` takes. */
export interface ContextSwitch {
  systemPrompt?: string;
  userPrompt?: string;
  /** Replaces the conversation so far with a summary. */
  consolidate?: boolean;
  /** Forgets the conversation so far. */
  fullReset?: boolean;
}

/** A text message. It needs `body`, `media` or both. */
export interface SmsOptions {
  toNumber: string;
  fromNumber: string;
  body?: string;
  /** URLs of the files to attach. */
  media?: readonly string[];
  tags?: readonly string[];
  region?: string;
}

type AudioDirection = 'speak' | 'listen' | 'both';
export type RecordFormat = 'wav' | 'mp3' | 'mp4';

/** What `FunctionResult.recordCall` takes. */
export interface RecordOptions {
  /** Names the recording for `stopRecordCall`. */
  controlId?: string;
  stereo?: boolean;
  /** Default `wav`. */
  format?: RecordFormat;
  /** Default `both`. */
  direction?: AudioDirection;
  terminators?: string;
  beep?: boolean;
  /** 0 to 100. Default 44. */
  inputSensitivity?: number;
  initialTimeout?: number;
  endSilenceTimeout?: number;
  maxLength?: number;
  statusUrl?: string;
}

/** What `FunctionResult.tap` takes. */
export interface TapOptions {
  /** An `rtp://`, `ws://` or `wss://` address. */
  uri: string;
  controlId?: string;
  /** Default `both`. `hear` means `listen`. */
  direction?: AudioDirection | 'hear';
  codec?: 'PCMU' | 'PCMA';
  rtpPtime?: number;
  statusUrl?: string;
}

/** What `FunctionResult.joinConference` takes. */
export interface ConferenceOptions {
  muted?: boolean;
  beep?: boolean | 'true' | 'false' | 'onEnter' | 'onExit';
  startOnEnter?: boolean;
  endOnExit?: boolean;
  waitUrl?: string;
  maxParticipants?: number;
  record?: 'do-not-record' | 'record-from-start';
  region?: string;
  trim?: 'trim-silence' | 'do-not-trim';
  coach?: string;
  statusCallback?: string;
  statusCallbackEvent?: string;
  statusCallbackMethod?: 'GET' | 'POST';
  recordingStatusCallback?: string;
  recordingStatusCallbackEvent?: string;
  recordingStatusCallbackMethod?: 'GET' | 'POST';
  result?: unknown;
}

/** One thing that the caller hears during a payment. */
export interface PaymentAction {
  /** `Say` speaks the phrase; `Play` plays it as a URL. */
  type: 'Say' | 'Play';
  phrase: string;
}

/** Replaces the platform's own prompt for one step of a payment. */
export interface PaymentPrompt {
  /** The step that it is for, such as `payment-card-number`. */
  for: string;
  actions: readonly PaymentAction[];
  card_type?: string;
  error_type?: string;
}

/** A value that is passed on to the payment connector. */
export interface PaymentParameter {
  name: string;
  value: string;
}

/** What `FunctionResult.pay` takes. */
export interface PayOptions {
  paymentConnectorUrl: string;
  inputMethod?: 'dtmf';
  statusUrl?: string;
  paymentMethod?: 'credit-card';
  /** Seconds to wait for the next digit. Default 5. */
  timeout?: number;
  maxAttempts?: number;
  securityCode?: boolean;
  /** Whether to ask for it, or the code itself when it is known. */
  postalCode?: boolean | string;
  minPostalCodeLength?: number;
  tokenType?: 'one-time' | 'reusable';
  /** A decimal amount, such as `19.99`. Leave it out to make a token without charging. */
  chargeAmount?: string | number;
  currency?: string;
  language?: string;
  voice?: string;
  description?: string;
  /** Separated by spaces. Default `visa mastercard amex`. */
  validCardTypes?: string;
  parameters?: readonly PaymentParameter[];
  prompts?: readonly PaymentPrompt[];
  /** What the model is told afterwards. The default reports `${pay_result}`. */
  aiResponse?: string;
}

/** What `FunctionResult.executeRpc` takes. */
export interface RpcOptions {
  method: string;
  params?: JsonObject;
  callId?: string;
  nodeId?: string;
}
