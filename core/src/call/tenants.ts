import { parseQuery } from '../base/http/message.ts';
import { isPromise } from '../base/input/check.ts';
import { andThen } from '../base/input/deadline.ts';
import type { TenantInput } from '../base/security/tenant.ts';
import { recordReads, replayReads, withoutCredentials } from '../base/security/tenant.ts';
import type { Job } from '../base/work/job.ts';
import type { Agent } from '../skill/agent-type.ts';
import { skillsReady } from '../skill/host.ts';
import { loadedIn } from '../skill/loaded-skill.ts';
import type { Definition } from '../skill/scope/definition.ts';
import type { Resolved } from '../skill/scope/resolve.ts';
import { release, runFor, SCOPE, viewOf } from '../skill/scope/scope.ts';
import type { Pass } from './passes.ts';
import type { Visit } from './visit.ts';

/** Waits for the user's code, up to a limit. */
type Patience = Pick<Job, 'patiently'>;
type Callbacks = Definition['perCallConfigs'];

/** Runs the callbacks from the one at `from`, and sees the skills that they add set up. */
function configure(view: Agent, job: Patience, input: TenantInput, callbacks: Callbacks, from = 0): unknown {
  const callback = callbacks[from];
  if (callback) {
    const outcome = runFor(view, () => callback(input.query, input.body, input.headers, view as never));
    const next = (): unknown => configure(view, job, input, callbacks, from + 1);
    return andThen(job.patiently('The dynamic-config callback', outcome), next);
  }
  const isPending = loadedIn(view[SCOPE].resolved().skills).some(({ isReady }) => !isReady);
  return isPending ? job.patiently('Skill set-up', skillsReady(view[SCOPE])) : undefined;
}

/** Runs `work` on a copy of the agent that is configured for `input`. Where nothing waits, it makes no promise. */
function configured<T>(
  agent: Agent,
  job: Patience,
  input: TenantInput,
  work: (view: Agent) => T | PromiseLike<T>,
): T | Promise<T> {
  const view = viewOf(agent, 'request');
  const { dynamicConfig, perCallConfigs } = agent[SCOPE].resolved().merged;
  let result: T | PromiseLike<T> | undefined;
  try {
    result = andThen(configure(view, job, input, dynamicConfig ? [dynamicConfig, ...perCallConfigs] : []), () =>
      work(view),
    );
    return isPromise(result) ? Promise.resolve(result as PromiseLike<T>).finally(() => release(view)) : (result as T);
  } finally {
    if (!isPromise(result)) release(view);
  }
}

const listensAtEnd = ({ listeners }: Resolved): boolean =>
  listeners['call.end'].length + listeners['record.complete'].length > 0;

/** Configures a copy for a fetch. `tenant` is the JSON of what the callback read, which travels in the call's URLs. */
export function forFetch<T>(
  agent: Agent,
  { incoming, body, resolved, job }: Visit,
  work: (view: Agent, tenant: string | undefined) => T | PromiseLike<T>,
): T | Promise<T> {
  const request = { query: parseQuery(incoming.query), body, headers: withoutCredentials(incoming.headers) };
  const { input, read } = recordReads(request);
  return configured(agent, job, input, (view) => {
    const listens = listensAtEnd(resolved) || listensAtEnd(view[SCOPE].resolved());
    return work(view, resolved.merged.dynamicConfig && read(listens));
  });
}

function unread(path: string): never {
  throw new Error(
    `${path} was not read when the document was fetched, so it is not known now. Read it in the callback itself.`,
  );
}

/** Configures a copy as it was for a call's fetch, on whichever instance that was, and runs `work` as that call's. */
export async function forTenant<T>(
  agent: Agent,
  job: Patience,
  { tenant, sealed }: Pick<Pass, 'tenant' | 'sealed'>,
  work: (resolved: Resolved) => T | PromiseLike<T>,
): Promise<T> {
  const input = tenant ? replayReads(tenant, unread) : { query: {}, body: {}, headers: {} };
  return configured(agent, job, input, (view) => {
    view[SCOPE].sealedTenant = sealed;
    return runFor(view, () => work(view[SCOPE].resolved()));
  });
}
