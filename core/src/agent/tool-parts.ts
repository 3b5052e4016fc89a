// Makes the parts that run tools, for an agent and for a plain service alike.

import { envText } from '../base/input/env.ts';
import { passwordsIn } from '../base/log/url-password.ts';
import type { SecretList } from '../base/security/keys.ts';
import { deriveKey, secretList } from '../base/security/keys.ts';
import { Callbacks } from '../call/callbacks.ts';
import { Passes } from '../call/passes.ts';
import { RecordListeners } from '../call/record-listeners.ts';
import type { Agent } from '../skill/agent-type.ts';
import type { RecordStore } from '../store/records/record-store.ts';
import { RecordUpkeep } from '../store/records/upkeep.ts';
import type { Webhook } from '../store/records/webhook.ts';
import { CallState } from '../store/state/call-state.ts';
import type { CallerIndex } from '../store/state/caller-index.ts';
import { stateStoreAt } from '../store/state/location.ts';
import { MemoryStateStore } from '../store/state/memory-store.ts';
import type { StateStore } from '../store/state/state-store.ts';
import { Guards } from '../tool/guards/guards.ts';
import type { RateLimit } from '../tool/rules.ts';
import type { Identity } from './identity.ts';

export const DEFAULT_TOKEN_SECS = 3600;
export const DEFAULT_TOOL_SECS = 20;

export interface ToolSettings {
  readonly tokenExpirySecs: number;
  readonly toolTimeoutSecs: number;
  readonly retentionDays: number | undefined;
  readonly webhook: Webhook | undefined;
  readonly audit: boolean;
  readonly rateLimit: RateLimit | false | undefined;
}

export interface ToolParts {
  readonly agent: Agent;
  readonly settings: ToolSettings;
  readonly passes: Passes;
  readonly state: StateStore;
  readonly upkeep: RecordUpkeep;
  readonly callers: CallerIndex;
  readonly calls: CallState;
  readonly guards: Guards;
  readonly callbacks: Callbacks;
  keysFor(purpose: string): Buffer[];
}

const SECRET = 'SIGNALWIRE_SWAIG_SECRET';
const MIN_SECRET = 16;

function signingSecrets({ credentials: { password, oldPassword }, around }: Identity): SecretList {
  const text = envText(SECRET);
  if (!text) return oldPassword ? [password, oldPassword] : [password];
  // A short piece of one secret could be guessed. A password is listed on purpose, as the secret that went before.
  const canStandAlone = (part: string): boolean => part.length >= MIN_SECRET || [password, oldPassword].includes(part);
  if (text.includes(',') && !text.split(',').every((part) => canStandAlone(part.trim())))
    around.log.warn(
      `${SECRET} has a comma beside fewer than ${MIN_SECRET} characters, which is read as a part of the secret and not ` +
        `as a separator. In a list, give each secret ${MIN_SECRET} characters or more.`,
    );
  return secretList(text, canStandAlone);
}

export function assembleTools(
  identity: Identity,
  stateAt: StateStore | string | undefined,
  location: RecordStore | string | false,
  settings: ToolSettings,
): ToolParts {
  const { around, address, credentials } = identity;
  const { log } = around;
  // Without dynamic config and skills, these parts use only the members that a plain service has too.
  const agent = identity.service as Agent;
  const secrets = signingSecrets(identity);
  const keysFor = (purpose: string): Buffer[] => secrets.map((secret) => deriveKey(secret, agent.name, purpose));
  const passes = new Passes(secrets, address, settings.tokenExpirySecs);

  const state = stateAt === undefined ? new MemoryStateStore() : stateStoreAt(stateAt);
  const audience = new RecordListeners(agent, passes);
  const upkeep = new RecordUpkeep({ ...settings, agent, log, location, state, audience });
  const { callers } = upkeep;
  const calls = new CallState(agent, callers);
  const held = [...secrets, ...upkeep.vault.secrets, settings.webhook?.secret ?? ''];
  for (const secret of [...held, ...[stateAt, location].flatMap(passwordsIn)]) around.secrets.hold(secret);

  const guards = new Guards({
    agent,
    state,
    calls,
    upkeep,
    keysFor,
    sharedState: stateAt !== undefined,
    hasOwnSecret: envText(SECRET) !== undefined,
    auditsAll: settings.audit,
    rateLimit: settings.rateLimit,
  });
  const callbacks = new Callbacks({ agent, address, credentials, passes, state, settings, keysFor });
  return { agent, settings, passes, state, upkeep, callers, calls, guards, callbacks, keysFor };
}
