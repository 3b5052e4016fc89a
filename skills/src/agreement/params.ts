import { type CallRecord, fromEnv, type SkillBase, secret, type ToolContext, z } from '@swaigkit/core';
import { once, param } from '@swaigkit/kit';
import { type Agreement, HASHES } from './format.ts';

export const READ_TOOL = 'read_agreement';
export const CONSENT_TOOL = 'record_consent';
export const MAX_TERMS = 5000;

type Terms = string | null | undefined;

export const params = once(() =>
  z.object({
    terms: z
      .union([param.text.max(MAX_TERMS), param.hook<(context: ToolContext) => Terms | Promise<Terms>>()], {
        error: `expected a function, or text of up to ${MAX_TERMS} characters`,
      })
      .describe("The words to read out, or a function of the call's context that gives them"),
    private_key: fromEnv(secret(param.text.meta({ path: /\.(pem|key)$/i })), 'SWAIGKIT_AGREEMENT_KEY').describe(
      'The Ed25519 key that signs: PEM, base64 or the path of a file',
    ),
    from_number: param.fromNumber,
    title: param.text.default('the agreement').describe('What the model knows it as, such as `the payment plan`'),
    language: param.language.optional(),
    hash: z.enum(HASHES).default('sha256').describe('The hash function'),
    message: param
      .smsWording('{reference}')
      .default('Your agreement is recorded. Its reference is {reference}.')
      .describe('The text'),
    on_agreed: param
      .hook<(record: CallRecord<Agreement>, context: ToolContext) => unknown>()
      .optional()
      .describe('Gets the record, once it is stored'),
  }),
);

/** The skill, as its parts see it. */
export type Host = SkillBase<ReturnType<typeof params>>;
