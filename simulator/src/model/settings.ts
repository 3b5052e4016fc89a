import type { JsonObject } from '@swaigkit/core';
import {
  copyRecord,
  envText,
  needHttpUrl,
  needKeys,
  needNumber,
  needString,
  needText,
  optional,
} from '@swaigkit/core/for-tools';

/** A model behind an OpenAI-compatible endpoint. */
export interface ModelOptions {
  /** Such as `http://localhost:11434/v1`. The `/v1` may be left out. */
  baseUrl: string;
  /** The model's name at that endpoint. */
  name: string;
  /** Sent as a bearer token, and kept out of errors and recordings. */
  apiKey?: string | undefined;
  /** For each request. Default 120. */
  timeoutSecs?: number | undefined;
  /**
   * Further tries after a 408, a 429, a 5xx or a lost connection. Default 2. Each waits for `Retry-After`, or else
   * about half a second, doubled each time. A wait of over 60 s, `insufficient_quota` and a timeout fail at once.
   */
  retries?: number | undefined;
  /**
   * More fields for each request, such as `temperature` or `seed`. The agent's own LLM params are not sent, because
   * many models refuse them.
   */
  params?: JsonObject | undefined;
}

const KEYS = ['baseUrl', 'name', 'apiKey', 'timeoutSecs', 'retries', 'params'];
const OWN_FIELDS = ['model', 'messages', 'tools', 'stream'];

export function checkModel(model: ModelOptions): ModelOptions {
  const { baseUrl, name, apiKey, timeoutSecs, retries, params = {} } = needKeys(model, KEYS, 'The option "model"');
  const own = OWN_FIELDS.find((field) => field in copyRecord(params, "The model's params"));
  if (own) throw new TypeError(`The model's params cannot have "${own}", which the simulator sets. Leave it out.`);
  return {
    baseUrl: needHttpUrl(baseUrl, "The model's baseUrl"),
    name: needText(name, "The model's name"),
    apiKey: optional(apiKey, needString, "The model's apiKey")?.trim(),
    timeoutSecs: needNumber(timeoutSecs ?? 120, "The model's timeoutSecs", 0.001, 86_400),
    retries: needNumber(retries ?? 2, "The model's retries", 0, 10),
    params,
  };
}

/** What a command was given. Each that is missing comes from its variable. */
export interface ModelFlags {
  url?: string | undefined;
  name?: string | undefined;
  key?: string | undefined;
}

/** The model that flags and variables name. `other` says how else than by variables one can be set. */
export function findModel(flags: ModelFlags = {}, other = 'pass --model-url and --model'): ModelOptions {
  const baseUrl = flags.url || envText('SWAIGKIT_MODEL_URL');
  const name = flags.name || envText('SWAIGKIT_MODEL');
  if (baseUrl && name) return checkModel({ baseUrl, name, apiKey: flags.key || envText('SWAIGKIT_MODEL_KEY') });
  const fault = baseUrl ? 'The model has no name' : name ? 'The model has no URL' : 'No model is set';
  throw new Error(
    `${fault}. Set SWAIGKIT_MODEL_URL to an OpenAI-compatible endpoint (such as http://localhost:11434/v1), ` +
      `SWAIGKIT_MODEL to the model's name, and SWAIGKIT_MODEL_KEY if it needs a key, or ${other}.`,
  );
}
