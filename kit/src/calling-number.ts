import { callerIdentity } from '@swaigkit/core/for-kit';
import { type ReadOptions, readAnswer } from '@swaigkit/spoken';

export const E164 = /^\+[1-9]\d{7,14}$/;

/** What carriers send for a withheld number: RESTRICTED, BLOCKED, UNKNOWN and the like on a keypad. */
const SPELT_WITHHELD = /^\+?1?(?:266696687|7378742833|2562533|8656696|86282452253|7748283|94844353)$/;
const ONE_DIGIT = /^\+?1?(\d)\1+$/;

const isPlaceholder = (number: string): boolean => SPELT_WITHHELD.test(number) || ONE_DIGIT.test(number);

/** The calling number, unless it is withheld or is an address or an extension. */
export function callingNumber(caller: string | undefined): string | undefined {
  const number = /^sips?:|@/i.test(caller ?? '') ? undefined : callerIdentity(caller);
  return number && E164.test(number) && !SPELT_WITHHELD.test(number) ? number : undefined;
}

/** Whether a caller id is missing, or is one that many callers share. */
export function isWithheld(caller: string | undefined): boolean {
  const identity = callerIdentity(caller);
  return identity === undefined || isPlaceholder(identity);
}

/** The number to ring a caller back on, from a caller id in any form. One that is withheld or cannot be dialled gives none. */
export async function callbackNumber(
  caller: string | undefined,
  { language, region }: ReadOptions,
): Promise<{ value: string; spoken: string } | undefined> {
  const user = /^(?:[^<]*<)?(?:sips?:|tel:)?(\+?[\d\s().-]+)(?:[@;>]|$)/i.exec(caller?.trim().slice(0, 256) ?? '')?.[1];
  const number = user?.replace(/[^+\d]/g, '') ?? '';
  // A shorter one is an extension.
  if (number.length < 7 || isPlaceholder(number)) return undefined;
  const home = { language: [language].flat()[0], region };
  // Some trunks send the country code without its plus.
  for (const form of /^[1-9]\d{10,}$/.test(number) ? [`+${number}`, number] : [number]) {
    const reading = await readAnswer({ type: 'phone' }, form, home);
    if ('value' in reading) return reading;
  }
  return undefined;
}
