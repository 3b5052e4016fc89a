import { plainText } from '@swaigkit/core';
import { firstRepeat, text } from '@swaigkit/skills/interview/schema';

/** A tool's argument that holds a caller's words. */
export const said = (description: string, max = 500) => text.max(max).describe(description);

/** The values that were given, safe for global data and SWML. */
export function plainValues(values: Record<string, string | undefined>): Record<string, string> {
  return Object.fromEntries(Object.entries(values).flatMap(([key, value]) => (value ? [[key, plainText(value)]] : [])));
}

/** The first name that an earlier one repeats. Tools ignore letter case, so the two could not be told apart. */
export function repeatedAt(names: readonly string[]): number {
  return firstRepeat(names.map((name) => name.toLowerCase()));
}
