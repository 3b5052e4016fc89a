import { z } from '@swaigkit/core';

export const E164 = /^\+[1-9]\d{7,14}$/;

export const fromNumber = z
  .string()
  .regex(E164, 'expected a number such as +15555550199')
  .describe('Your SignalWire number that the text comes from');

/** A text's wording, with a place for one value. */
export function smsWording(placeholder: string): z.ZodString {
  return z
    .string()
    .max(320)
    .refine((text) => text.includes(placeholder), `expected ${placeholder} in it`)
    .refine((text) => !/[$%@]\{/.test(text), 'it cannot hold a template');
}
