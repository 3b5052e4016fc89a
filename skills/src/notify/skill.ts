import { fromEnv, SkillBase, secret, z } from '@swaigkit/core';
import { callbackNumber, once } from '@swaigkit/kit';

const ADDRESS = /[^\s\p{Cc}<>@,;:"()[\]\\]+@[^\s\p{Cc}<>@,;:"()[\]\\]+/u.source;

const params = once(() => {
  const hint = 'expected an address such as desk@example.com, or a list of them';
  const address = z
    .string()
    .trim()
    .regex(new RegExp(`^${ADDRESS}$`, 'u'), hint);
  return z.object({
    email: z
      .union([address, z.array(address).min(1, hint).max(50)], { error: hint })
      .describe('Who gets the mail: one address or a list'),
    from: z
      .string()
      .trim()
      .regex(new RegExp(`^(?:${ADDRESS}|[^<>\\p{Cc}]*<${ADDRESS}>)$`, 'u'), 'expected an address, or "Name <address>"')
      .optional()
      .describe('The sender. Default: the user of `smtp_url` if that is an address, or else the first of `email`'),
    smtp_url: fromEnv(
      secret(
        z
          .string()
          .trim()
          .regex(
            /^(?:smtps?:\/\/.|file:.|log:(?:\/\/)?$)/,
            'expected smtp://user:password@host, smtps://…, file:FOLDER or log:',
          )
          // The log masks a secret wherever it stands, and "log:" is a part of other words.
          .overwrite((url) => (url === 'log:' ? 'log://' : url)),
      ),
      'SWAIGKIT_SMTP_URL',
      'SMTP_URL',
    ).describe(
      'The mail server, as `smtp://user:password@host:587`. `file:./mail` and `log:` send nothing, for trials',
    ),
    kinds: z
      .array(z.string().regex(/^[a-z][a-z\d_]*$/, 'expected a kind of record, such as "message"'))
      .min(1, 'expected at least one kind of record')
      .default(['message', 'form', 'survey', 'booking'])
      .describe('The kinds of record to mail'),
  });
});

/**
 * Mails each finished message, form, survey and booking.
 *
 * - In dynamic config, it mails that tenant's records alone. `kinds` can name any kind of record, and any record with a
 *   `start` and an `end` comes with an invitation. Times are in the zone of `business_hours`, or else the agent's.
 * - The query of `smtp_url` takes `requireTLS` (false sends the password without TLS; true needs TLS even without a
 *   password), `ignoreTLS=true`, `tls.rejectUnauthorized=false` and `name`, with which the agent greets the server. On
 *   loopback, TLS is neither required nor checked. For a private authority, set `NODE_EXTRA_CA_CERTS`.
 * - No reply waits for mail, except for up to 2 seconds on a serverless platform. An attempt has 20 seconds. Of a
 *   record that changes meanwhile, only the newest version is mailed. A recipient who is refused for good is logged by
 *   their place in `email`, and one who is put off is tried again alone.
 * - What was mailed is noted in the state store, as hashes, for two days, or 30 for a booking. Where that is lost, a
 *   correction is mailed as new, and a retry goes to every recipient. Every attempt has the same `Message-ID`.
 *
 * @example
 * agent.addSkill('notify', { email: 'desk@example.com', smtp_url: 'smtp://desk:password@mail.example.com' });
 */
export class NotifySkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'notify';
  static override readonly SKILL_DESCRIPTION = 'Mails each finished message, form, survey and booking';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private stopping: AbortController | undefined;

  /** It has no tool to name, so who gets what tells instances apart. */
  override getInstanceKey(): string {
    const { tool_name, email, kinds } = this.params;
    return `notify_${tool_name ?? `${kinds}:${email}`}`;
  }

  override setup(): void {
    const { kit, params } = this;
    this.stopping = new AbortController();
    const { signal } = this.stopping;
    void kit.records;
    kit.warmUp(async () => (await import('./server.ts')).serverOf(params.smtp_url));
    // Loading the mailer and the numbering plans would hold up the calls under way at the first mail.
    kit.warmUp(() => Promise.all([import('./deliver.ts'), callbackNumber('+12025550100', {})]));
    kit.on('record.complete', async ({ record }) => {
      if (params.kinds.includes(record.kind)) await (await import('./deliver.ts')).deliver(this, record, signal);
    });
  }

  override cleanup(): void {
    this.stopping?.abort();
  }
}
