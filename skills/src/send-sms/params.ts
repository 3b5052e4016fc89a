import { plainText, z } from '@swaigkit/core';
import { complainer, once, param, smsSegments, smsText } from '@swaigkit/kit';

const count = (most: number, usual: number): z.ZodDefault<z.ZodInt> => z.int().min(1).max(most).default(usual);

export const params = once(() =>
  z
    .object({
      from: param.fromNumber,
      messages: z
        .record(
          z.string().regex(/^[\p{L}\p{N}][\p{L}\p{N}_ -]{0,63}$/u, 'expected a name such as "directions"'),
          param.text.refine((text) => plainText(text) === text, 'it cannot hold a template'),
        )
        .default({})
        .describe('Your texts, by names that tell the model what each is for. Without any, only other skills send'),
      max_per_call: count(20, 3).describe('Texts on one call'),
      max_per_day: count(100, 10).describe('Texts to one number in 24 hours, over all calls'),
      max_segments: count(10, 4).describe(
        'Segments in one text. A segment holds about 153 characters, or 67 of Unicode',
      ),
      allowed_country_codes: param
        .callingCodes()
        .optional()
        .describe('Where texts may go, such as `["+1", "+44"]`. Default: the country code of `from`'),
    })
    .superRefine(({ messages, max_segments }, context) => {
      for (const [name, text] of Object.entries(messages)) {
        const segments = smsSegments(smsText(text));
        const message = `it takes ${segments} segments: shorten it, or raise max_segments from ${max_segments}`;
        if (segments > max_segments) complainer(context)(['messages', name], message);
      }
    }),
);

export type SmsParams = z.output<ReturnType<typeof params>>;
