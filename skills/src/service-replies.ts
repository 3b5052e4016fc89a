import type { JsonObject } from '@swaigkit/core';

/** What the model is told when a service gives no result. None of these may read as "nothing found". */
export function serviceReplies(service: string): Record<'refused' | 'quota' | 'failed' | 'slow', string> {
  const advice = 'Apologise, and do not guess.';
  return {
    refused: `The ${service} refused this agent's credentials, so nothing could be looked up. ${advice}`,
    quota: `The ${service} is over its usage limit for now, so nothing could be looked up. ${advice}`,
    failed: `The ${service} failed, so nothing could be looked up. ${advice}`,
    slow: `The ${service} did not answer in time, so nothing could be looked up. ${advice}`,
  };
}

export function when(string: string, pattern: string, response: string): JsonObject {
  return { string, pattern, output: { response } };
}

/** A webhook's expressions for an error status. Their outputs are expanded twice, so they hold no outside text. */
export function onErrorStatus(service: string): JsonObject[] {
  const { refused, quota, failed } = serviceReplies(service);
  return [
    when('${http_code}', '^40[13]$', refused),
    when('${http_code}', '^429$', quota),
    when('${http_code}', '.', failed),
  ];
}
