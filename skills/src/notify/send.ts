import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { SkillBase } from '@swaigkit/core';
import { messageOf } from '@swaigkit/kit';
import { createTransport, type SendMailOptions } from 'nodemailer';
import type { MailServer, SmtpServer } from './server.ts';

/** A recipient that the server did not take, while it took another. */
interface Refusal {
  address: string;
  reason: string;
  /** False where the server asks for another try, as a full mailbox or greylisting does. */
  final: boolean;
}

/** The listeners of a record have 30 seconds together. */
const SEND_SECS = 20;
const NO_OUTSIDE_CONTENT = { disableFileAccess: true, disableUrlAccess: true };
const TIMEOUTS = { dnsTimeout: 5000, connectionTimeout: 8000, greetingTimeout: 10_000 };
const REMEDIES: Record<string, string> = {
  EAUTH: 'Check the user and password in smtp_url.',
  ETLS: 'A password is sent only over TLS, unless smtp_url ends in ?requireTLS=false.',
  EENVELOPE: 'Check "email", and that the server lets this user send as "from".',
};

async function bySmtp(server: SmtpServer, mail: SendMailOptions, stopping: AbortSignal): Promise<Refusal[]> {
  const transport = createTransport({ ...server, ...TIMEOUTS, ...NO_OUTSIDE_CONTENT });
  const attempt = new AbortController();
  const abort = (): void => attempt.abort();
  const timer = setTimeout(abort, SEND_SECS * 1000);
  stopping.addEventListener('abort', abort);
  // A server may repeat what it was sent.
  const masked = (error: unknown): string =>
    server.auth ? messageOf(error).replaceAll(server.auth.pass, '***') : messageOf(error);
  try {
    stopping.throwIfAborted();
    const { rejectedErrors = [] } = await transport.sendMail({ ...mail, signal: attempt.signal });
    return rejectedErrors.map((error) => ({
      address: error.recipient ?? '',
      reason: masked(error),
      final: (error.responseCode ?? 0) >= 500,
    }));
  } catch (error) {
    if (stopping.aborted) throw new Error('The skill stopped before its mail was sent.');
    const cause = attempt.signal.aborted ? `it took over ${SEND_SECS} seconds` : masked(error).replace(/\.?\s*$/, '');
    const remedy = REMEDIES[(error as { code?: string }).code ?? ''] ?? '';
    throw new Error(`The mail server ${server.host}:${server.port} did not take the mail: ${cause}. ${remedy}`.trim());
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener('abort', abort);
    transport.close();
  }
}

/** The name comes from the mail, so a second attempt replaces the first. */
async function toFile(folder: string, mail: SendMailOptions & { date: Date; messageId: string }): Promise<string> {
  const composer = createTransport({ streamTransport: true, buffer: true, newline: 'windows', ...NO_OUTSIDE_CONTENT });
  const { message } = await composer.sendMail(mail);
  const file = join(folder, `${mail.date.toISOString().replace(/[-:.]/g, '')}-${mail.messageId.slice(1, 9)}.eml`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(file, message, { mode: 0o600 });
  return file;
}

/** Rejects where nobody got the mail. */
export async function send(
  server: MailServer,
  mail: SendMailOptions & { date: Date; messageId: string },
  logger: SkillBase['logger'],
  stopping: AbortSignal,
): Promise<Refusal[]> {
  if (server === 'log') logger.info('mail not sent, since smtp_url names no server', { subject: mail.subject });
  else if ('folder' in server)
    logger.info('mail written to a file, and not sent', { file: await toFile(server.folder, mail) });
  else return bySmtp(server.smtp, mail, stopping);
  return [];
}
