import type { SkillBase, SkillKit, z } from '@swaigkit/core';
import { type ServiceTrouble, serviceReplies, troubleOfStatus, unreachableReply } from './service-replies.ts';

type Request = Parameters<SkillKit['http']['request']>[0];

/** A service that answers in JSON, and puts the cause of a failure in `error`. */
interface Service {
  /** As it reads after "the". */
  name: string;
  /** Patterns for `error`, where the service reports these with a status that does not tell them apart. */
  signs?: Partial<Record<ServiceTrouble, RegExp>>;
}

function misfit(error: z.ZodError | undefined): string {
  const [issue] = error?.issues ?? [];
  return ['The reply was not the documented JSON', issue?.path.join('.'), issue?.message].filter(Boolean).join(': ');
}

/**
 * Gives a service's answer where it fits `schema`. Otherwise it logs the cause, and gives the text to tell the model.
 * `base` is trusted, so it must be the owner's and never a caller's.
 */
export async function askService<Answer extends object>(
  { kit, logger }: Pick<SkillBase, 'kit' | 'logger'>,
  { name, signs = {} }: Service,
  { base, path, ...request }: Omit<Request, 'url'> & { base: string; path: string },
  schema: z.ZodType<Answer>,
): Promise<Answer | string> {
  try {
    const reply = await kit.http.request({ ...request, url: base.replace(/\/+$/, '') + path, trusted: true });
    const body = reply.json();
    const { error } = Object(body);
    const answer = schema.safeParse(body);
    if (reply.ok && !error && answer.success) return answer.data;
    const told: string | undefined = JSON.stringify(error);
    const cause =
      told ?? (reply.ok ? misfit(answer.error) : 'The status is not one of success, and no cause is given.');
    logger.error(`the ${name} gave no answer`, { status: reply.status, cause });
    const signed = Object.entries(signs).find(([, sign]) => told && sign.test(told))?.[0] as ServiceTrouble | undefined;
    return serviceReplies(name)[signed ?? troubleOfStatus(reply.status)];
  } catch (err) {
    return unreachableReply(name, err, logger);
  }
}
