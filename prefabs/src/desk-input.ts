import { plainText, type ToolContext, z } from '@swaigkit/core';

export const text = z.string().trim().min(1);

/** An option that is a function. */
export const callback = <Given, Result = unknown>() =>
  z.custom<(given: Given, context: ToolContext) => Result>(
    (value) => typeof value === 'function',
    'expected a function',
  );

/** A tool's argument that holds a caller's words. */
export const said = (description: string, max = 500) => text.max(max).describe(description);

/** The values that were given, safe for global data and SWML. */
export function plainValues(values: Record<string, string | undefined>): Record<string, string> {
  return Object.fromEntries(Object.entries(values).flatMap(([key, value]) => (value ? [[key, plainText(value)]] : [])));
}

/** The first name that an earlier one repeats. Tools ignore letter case, so the two could not be told apart. */
export function repeatedAt(names: readonly string[]): number {
  const folded = names.map((name) => name.toLowerCase());
  return folded.findIndex((name, at) => folded.indexOf(name) < at);
}
