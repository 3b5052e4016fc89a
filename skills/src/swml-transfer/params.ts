import { z } from '@swaigkit/core';
import { firstRepeatedName, once } from '@swaigkit/kit';

const text = (): z.ZodString => z.string().min(1);
const name = (): z.ZodString => z.string().regex(/^[A-Za-z_]\w*$/, 'expected letters, digits and underscores');
// A template would let the caller's words choose where the call goes.
const isLiteral = (value: string): boolean => !/[$%@]\{/.test(value);
const destination = (): z.ZodString => text().refine(isLiteral, 'a destination cannot hold a template');

const transfer = once(() =>
  z
    .strictObject({
      url: destination().optional(),
      address: destination().optional(),
      message: text().default('Say that you are transferring the call.'),
      return_message: text().default('The transfer has ended. Ask how else you can help.'),
      post_process: z.boolean().default(true),
      final: z.boolean().default(true),
      from_addr: destination().optional(),
    })
    .refine(({ url, address }) => !url !== !address, 'give either url or address')
    .refine(({ url, from_addr }) => !(url && from_addr), 'from_addr applies only to an address'),
);

/** The other way to write a transfer: by a name that must match whole, with one key for both kinds of destination. */
const named = once(() =>
  z
    .strictObject({
      name: z.string().trim().min(1).refine(isLiteral, 'a name cannot hold a template'),
      destination: destination(),
      description: text().optional(),
      message: text().optional(),
      returnMessage: text().optional(),
      postProcess: z.boolean().optional(),
      final: z.boolean().optional(),
      fromAddr: destination().optional(),
    })
    .refine(({ destination: to, fromAddr }) => !(isUrl(to) && fromAddr), 'fromAddr does not apply to a URL'),
);

const isUrl = (to: string): boolean => /^https?:\/\//i.test(to);

export function asTransfer(
  given: z.output<ReturnType<typeof named>>,
): [pattern: string, z.output<ReturnType<typeof transfer>>] {
  const { name: label, destination: to, message, returnMessage, postProcess, final, fromAddr } = given;
  const settings = { message, return_message: returnMessage, post_process: postProcess, final, from_addr: fromAddr };
  const literal = label.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  return [`/^\\s*${literal}\\s*$/i`, transfer().parse({ [isUrl(to) ? 'url' : 'address']: to, ...settings })];
}

export const params = once(() =>
  z.object({
    transfers: z
      .record(text(), transfer())
      .default({})
      .describe(
        'By regular expression, first match first: `{ url or address, message, return_message, post_process, final, from_addr }`',
      ),
    patterns: z
      .array(named())
      .refine((all) => firstRepeatedName(all.map((one) => one.name)) < 0, 'each name must differ')
      .default([])
      .describe(
        'By name, after `transfers`: `{ name, destination, description, message, returnMessage, postProcess, final, fromAddr }`. Give this or `transfers`',
      ),
    allow_arbitrary: z
      .literal(
        false,
        'only configured destinations are dialled, since a caller could otherwise have any number rung at your cost. List each in "patterns"',
      )
      .optional()
      .describe('Only false: no other destination is ever dialled'),
    description: text().default('Transfer the call.').describe('Tells the model when to use the tool'),
    parameter_name: name().default('transfer_type').describe('The argument that the expressions are matched against'),
    parameter_description: text().default('Where to transfer the call').describe('Describes that argument'),
    default_message: text()
      .default('There is no such destination. Ask the caller again.')
      .describe('The reply when nothing matches'),
    default_post_process: z.boolean().default(false).describe('The `post_process` of that reply'),
    required_fields: z
      .record(name(), text())
      .default({})
      .describe('More arguments, with their descriptions. They are saved in `global_data.call_data`'),
  }),
);
