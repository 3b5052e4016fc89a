import { type RecordOptions, type SkillBase, secret, type ToolContext, z } from '@swaigkit/core';
import { complainer, isRecord, messageOf, once, param, recordVerb } from '@swaigkit/kit';
import { exactAmount, isCurrency } from './amount.ts';

/** A script variable that holds the latest attempt's id and result. The platform sends it with later tool calls. */
export const OUTCOME_VAR = 'swaigkit_payment';

const CARD_TYPES = ['visa', 'mastercard', 'amex', 'maestro', 'discover', 'jcb', 'diners-club'] as const;

type Amount = number | string;
type Due = Amount | { amount: Amount; reference?: string | undefined } | null | undefined;

export const params = once(() => {
  const https = z.url({ protocol: /^https$/, error: 'expected an https:// URL' });

  const recording = z.custom<RecordOptions & { controlId: string }>(
    (value) => isRecord(value) && typeof value.controlId === 'string',
    'expected the options of recordCall, with a controlId',
  );
  return z
    .object({
      payment_connector_url: secret(https).describe('Gets the card from the platform and charges it. Not this agent'),
      amount: z
        .union([z.number(), z.string(), param.hook<(context: ToolContext) => Due | Promise<Due>>()], {
          error: 'expected a number or a function',
        })
        .describe(
          "In whole units, such as `19.99`; or a function of the call's context that gives that, `{ amount, reference }`, or nothing",
        ),
      currency: z
        .string()
        .toLowerCase()
        .refine(isCurrency, 'expected an ISO 4217 code such as usd')
        .default('usd')
        .describe('An ISO 4217 code'),
      description: param.text.optional().describe('What the payment is for. The connector gets it'),
      status_url: secret(https).optional().describe("Gets the platform's reports on each payment"),
      max_attempts: z.int().min(1).max(10).default(3).describe('How often the platform asks for the card'),
      timeout: z.int().min(1).max(60).default(10).describe('Seconds to wait for the next digit'),
      security_code: z.boolean().default(true).describe("Whether to ask for the card's security code"),
      postal_code: z.boolean().default(true).describe('Whether to ask for the postal code'),
      valid_card_types: z
        .array(z.enum(CARD_TYPES))
        .min(1)
        .default(['visa', 'mastercard', 'amex'])
        .describe('The cards that you take'),
      language: param.text.default('en-US').describe("The language of the platform's prompts"),
      voice: param.text.default('woman').describe('Their voice'),
      recordings: z
        .array(recording)
        .default([])
        .describe('Recordings that your tools start: the options of each `recordCall`, with its `controlId`'),
    })
    .superRefine(({ amount, currency, recordings }, context) => {
      const check = (field: string, work: () => unknown): void => {
        try {
          work();
        } catch (error) {
          complainer(context)([field], messageOf(error));
        }
      };
      check('recordings', () => recordings.map(recordVerb));
      check('amount', () => {
        if (typeof amount !== 'function' && Number(exactAmount(amount, currency)) === 0)
          throw new RangeError('expected more than 0');
      });
    });
});

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
