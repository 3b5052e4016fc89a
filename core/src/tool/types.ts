import type * as z from 'zod';
import type { JsonObject } from '../base/input/check.ts';
import type { Logger } from '../base/log/logger.ts';
import type { ToolFillers } from '../document/speech/fillers.ts';
import type { VerifiedCaller } from '../store/state/call-state.ts';
import type { SemanticGate } from './gates.ts';
import type { JsonSchema } from './json-schema.ts';
import type { RateLimit } from './rules.ts';

/** What the platform posts when the model calls a tool. */
export interface ToolRequest {
  function?: string;
  call_id?: string;
  ai_session_id?: string;
  conversation_id?: string;
  argument?: { parsed?: JsonObject[]; raw?: string; substituted?: string };
  caller_id_name?: string;
  caller_id_num?: string;
  global_data?: JsonObject;
  meta_data?: JsonObject;
  meta_data_token?: string;
  [other: string]: unknown;
}

/** The third argument of a handler. */
export interface ToolContext {
  /** Aborts at the tool's deadline. Pass it to `fetch` and the like. */
  readonly signal: AbortSignal;
  /**
   * Checked against the token, unless the tool has `secure: false`. In a text chat it is the `conversation_id` that the
   * token was made for. A tool with `secure: false` has no token, so it always gets `call_id`.
   */
  readonly callId: string;
  /** The calling number, where the platform gave one. */
  readonly caller: string | undefined;
  /** Who the caller has proved to be, for a tool with `requireVerifiedCaller`. */
  readonly verified: VerifiedCaller | undefined;
  /** The call's `global_data`, which the model can see. */
  readonly globalData: JsonObject;
  /** The `meta_data` that this tool shares with those of the same `metaDataToken`. */
  readonly metaData: JsonObject;
  /** The params of `addSwaigQueryParams` and, with dynamic config, the query of the fetch. None can be forged. */
  readonly query: Record<string, string>;
  /** The agent's logger, with the call and the tool on every line. */
  readonly log: Logger;
}

/**
 * Returns the reply, or a promise of it: a `FunctionResult`, `{ response, action }`, text, or data for the model to
 * read as JSON, in which a `Set` is a list and a `Map` an object. A `Response` gives its body as text, after its status
 * if that is a failure. Nothing gives "Action completed." The model is told at most 50,000 characters, and actions are
 * never cut.
 *
 * A throw and a missed deadline are answered with status 200 too, because the platform retries other statuses. A call
 * may still arrive twice, so make a handler that changes something safe to repeat.
 */
export type ToolHandler<Args = JsonObject> = (args: Args, rawData: ToolRequest, context: ToolContext) => unknown;

type Properties = Readonly<Record<string, JsonSchema>>;

/** A zod object, a map of zod types, a JSON Schema of an object, or a map of property schemas. */
export type ToolParameters = z.ZodType | z.ZodRawShape | JsonSchema | Properties;

type Scalars = { string: string; integer: number; number: number; boolean: boolean };

type ValueOf<S> = S extends { enum: readonly (infer Choice)[] }
  ? Choice
  : S extends { type: infer Type extends keyof Scalars }
    ? Scalars[Type]
    : S extends { type: 'array'; items: infer Item }
      ? ValueOf<Item>[]
      : unknown;

type Needed<P, Names> = {
  [K in keyof P]: P[K] extends { required: true } | { default: unknown }
    ? K
    : K & (string extends Names ? never : Names);
}[keyof P];

type ArgsOfProperties<P, Names> = string extends keyof P
  ? JsonObject
  : { -readonly [K in Needed<P, Names>]: ValueOf<P[K]> } & { -readonly [K in keyof P]?: ValueOf<P[K]> };

/** The arguments that a handler gets for parameters `P`, of which `Names` are required. */
export type ToolArgs<P, Names = never> = ToolParameters extends P
  ? JsonObject
  : P extends z.ZodType
    ? z.output<P>
    : keyof P extends never
      ? JsonObject
      : P extends z.ZodRawShape
        ? z.output<z.ZodObject<P>>
        : P extends { type: 'object'; properties: infer Inner }
          ? ArgsOfProperties<Inner, Names | (P extends { required: readonly (infer Name)[] } ? Name : never)>
          : P extends { type: string }
            ? JsonObject
            : ArgsOfProperties<P, Names>;

/** A tool's settings, apart from its name, parameters and handler. */
export interface ToolSettings {
  /** Whether a call must bring this tool's token. Default true. */
  secure?: boolean;
  /** Audits and rate-limits the tool, and puts it under the emergency switch. It needs `SIGNALWIRE_SWAIG_SECRET`. */
  sensitive?: boolean;
  /** Runs only once the `verify_caller` skill, or your own call of `setVerifiedCaller`, has vouched for the caller. */
  requireVerifiedCaller?: boolean;
  /**
   * Runs only on a second call, with the same arguments and a single-use token from the first. That is two steps, not
   * consent. The token goes in the argument `confirmation_token`, lasts five minutes, and holds for the same verified
   * caller. A repeated delivery confirms nothing. A token whose tool could not be started stays good.
   */
  requireConfirmation?: boolean;
  /** Default: 10 calls a minute for each caller and 300 in all for a sensitive tool, otherwise the agent's `rateLimit`. */
  rateLimit?: RateLimit | false;
  /**
   * Questions that the platform's model must answer with yes before the tool runs. An older platform ignores them. A
   * tool has up to 8, and all must pass. Hooks and the platform's own functions can have none. The platform drops the
   * whole tool for one bad gate, so each is checked when the tool is defined, by the rules of SignalWire's Python SDK
   * 3.7.5.
   */
  gates?: readonly SemanticGate[];
  /** Spoken while the gates are judged. */
  gateFillers?: ToolFillers;
  /** Spoken while the tool runs. A list in place of a phrase is spoken in turn. */
  fillers?: ToolFillers;
  /** The URL of audio to play while the tool runs. */
  waitFile?: string;
  /** How often `waitFile` is played. */
  waitFileLoops?: number | string;
  /** Has the platform call this URL instead of the agent. */
  webhookUrl?: string;
  /** Sent back with each call as `meta_data`. */
  metaData?: JsonObject;
  /** Tools with one token share their `meta_data` and can toggle each other. By default all tools share one. */
  metaDataToken?: string;
  /** With false, the model cannot use the tool until `toggleFunctions` turns it on. */
  active?: boolean;
  /** Seconds that the handler may take. Default: the agent's `toolTimeoutSecs`. */
  timeoutSecs?: number;
  /** Lets the fillers finish before the tool runs. */
  wait_for_fillers?: boolean;
  /** Mutes the language's fillers for this tool. */
  skip_fillers?: boolean;
  /** Further keys for the function in the document. */
  extraFields?: JsonObject;
}

/** What `defineTool` takes. */
export interface ToolDefinition<P = ToolParameters, Names extends string = string> extends ToolSettings {
  /** Up to 64 letters, digits and underscores. */
  name: string;
  /** Tells the model when to use the tool. */
  description: string;
  /**
   * The arguments, which are checked before the handler runs. These slips are put right first:
   * - `"3"` for a number, `"true"` or `"yes"` for a boolean, and `42` for a string, whose digits stay as they were
   *   written.
   * - `null` for an optional argument, or `""` where empty text is not allowed, counts as left out.
   * - `"xl"` for the choice `XL`.
   * - One value, or JSON in a string, for a list.
   *
   * The platform's schema has no keywords for bounds, so zod's move into the description, and `z.any()` becomes a
   * choice of every type. A JSON Schema is sent as it is written, and its `format` is not checked.
   */
  parameters?: P;
  /** Names of required parameters, for parameters not written in zod. */
  required?: readonly Names[];
  /** Runs the tool. See {@link ToolHandler} for what it may return. Needed unless the tool has a `webhookUrl`. */
  handler?: ToolHandler<ToolArgs<P, Names>>;
  /**
   * Answers what the platform posts to a `callbackUrl` that the handler put in a script. The model cannot call it. It
   * gets the body and the URL's data, and what it returns is sent as JSON. A throw, or passing the tool's deadline,
   * gives a 500. No guard, listener or audit entry sees the request, and the context has no global data, metadata or
   * `verified`.
   */
  onCallback?: (body: JsonObject, data: JsonObject, context: ToolContext) => unknown;
}

/** A function as it stands in a document. */
export interface SwaigFunction {
  function: string;
  description: string;
  parameters: JsonSchema;
  [other: string]: unknown;
}

/** A function in the platform's own spelling, or a builder of one, such as a `DataMap`. */
export type RawFunction = JsonObject | { toSwaigFunction(): JsonObject };

/** What `getTools` says of a tool. */
export interface ToolInfo {
  name: string;
  description: string;
  parameters: JsonSchema;
  /** Who runs it: this agent, the platform (`data_map`), or another server (`webhook`). */
  kind: 'local' | 'data_map' | 'webhook';
  secure: boolean;
  sensitive?: boolean;
  requireVerifiedCaller?: boolean;
  requireConfirmation?: boolean;
  /** The instance key of the skill that brought it. */
  skill?: string;
}
