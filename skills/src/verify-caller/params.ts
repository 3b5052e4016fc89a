import { type SkillBase, type ToolContext, z } from '@swaigkit/core';
import { once, param } from '@swaigkit/kit';

type Found = string | { number: string; id?: string | undefined } | null | undefined;
type Lookup = (
  who: { account: string | undefined; caller: string | undefined },
  context: ToolContext,
) => Found | Promise<Found>;

const count = (most: number, usual: number): z.ZodDefault<z.ZodInt> => z.int().min(1).max(most).default(usual);

export const params = once(() =>
  z
    .object({
      from_number: param.fromNumber,
      lookup: param
        .hook<Lookup>()
        .optional()
        .describe(
          'Gets `{ account, caller }` and gives the number on file, `{ number, id }`, or nothing. Without it, the code goes to the calling number',
        ),
      ask_for: param.text
        .optional()
        .describe('What the caller names their account by, such as `account number`. `lookup` gets it as `account`'),
      allowed_country_codes: param
        .callingCodes()
        .optional()
        .describe('Where texts may go, such as `["+1", "+44"]`. Default: the country code of `from_number`'),
      message: param
        .smsWording('{code}')
        .refine((wording) => !/[\d}]\{code\}|\{code\}\d/.test(wording), 'expected no digit next to {code}')
        .default('Your verification code is {code}. Say it only on the call that you are on now.')
        .describe('The text'),
      language: param.language.optional(),
      code_length: z.int().min(6).max(10).default(6).describe('Digits in a code'),
      expiry_secs: count(1800, 300).describe('How long a code is good for'),
      resend_after_secs: z.int().min(0).max(300).default(15).describe('Asking again sooner than this sends nothing'),
      max_tries: count(10, 3).describe('Codes that may be tried on one call'),
      max_sends: count(10, 3).describe('Codes that may be asked for on one call'),
      max_tries_per_number: count(100, 10).describe('Wrong codes for one destination in a window, over all calls'),
      max_sends_per_number: count(100, 10).describe('Texts to one destination in a window, over all calls'),
      window_secs: count(30 * 86_400, 86_400).describe('The length of that window'),
    })
    .refine(({ ask_for, lookup }) => lookup || !ask_for, 'ask_for needs a lookup that finds the account'),
);

export type VerifyParams = z.output<ReturnType<typeof params>>;

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
