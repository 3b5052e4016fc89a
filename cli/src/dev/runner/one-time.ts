import type { Json, Turn } from '../protocol.ts';

// Nonces and texted codes differ on each run, so a replay has to read them afresh, as the model and the caller did.
export const NONCE = /confirmation_token "(\w+)"/;
export const CODE = /\b\d{4,10}\b/;

const nonceIn = (turn: Turn | undefined): string | undefined => NONCE.exec(turn?.response ?? '')?.[1];

function lastCode(turns: readonly Turn[]): string | undefined {
  const sms = turns.flatMap(({ effects }) => effects).findLast(({ kind }) => kind === 'sms');
  return CODE.exec(sms?.text.replace(/^\S+ /, '') ?? '')?.[0];
}

/** Where an argument came from: the turn that gave it as a nonce, the last text, or neither. */
export function originOf(value: unknown, earlier: readonly Turn[]): number | 'sms' | undefined {
  const at = earlier.findLastIndex((turn) => nonceIn(turn) === value);
  return at >= 0 ? at : value === lastCode(earlier) ? 'sms' : undefined;
}

/** Arguments of the turns `before`, as they have to be after the same turns played `again`. */
export function renewed(args: Json, before: readonly Turn[], again: readonly Turn[]): Json {
  const renew = (value: unknown): unknown => {
    const origin = originOf(value, before);
    return origin === undefined ? value : origin === 'sms' ? lastCode(again) : nonceIn(again[origin]);
  };
  return Object.fromEntries(Object.entries(args).map(([key, value]) => [key, renew(value) ?? value]));
}
