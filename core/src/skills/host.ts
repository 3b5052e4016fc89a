import type { AgentBase } from '../agent/agent-base.ts';
import type { Definition } from '../definition/definition.ts';
import { withNested } from '../definition/resolve.ts';
import type { Scope } from '../definition/scope.ts';
import { isRecord, refuse } from '../input/check.ts';
import { makeRoom } from '../tools/registration.ts';
import { LoadedSkill } from './loaded-skill.ts';
import { findSkill, isSkillClass } from './registry.ts';
import type { SkillBase, SkillClass } from './skill-base.ts';
import type { SkillCache } from './skill-cache.ts';

function withoutSkills(definition: Definition, gone: readonly LoadedSkill[]): Definition {
  return {
    ...definition,
    skills: definition.skills.filter((skill) => !gone.includes(skill)),
    hiddenTools: definition.hiddenTools.filter((entry) => !gone.some(({ key }) => entry.startsWith(`${key} `))),
  };
}

/** Frees an instance key. A request may replace a skill of the base agent; any other repeat throws. */
function freeKey(scope: Scope, { key, name, skill }: LoadedSkill): Definition {
  const twin = withNested(scope.definition.skills).find((other) => other.key === key);
  if (!twin) return scope.definition;
  if (scope.kind === 'request' && scope.root.definition.skills.includes(twin))
    return withoutSkills(scope.definition, [twin]);
  const several = (skill.constructor as SkillClass).SUPPORTS_MULTIPLE_INSTANCES;
  const remedy = several ? 'Give each instance its own "tool_name"' : 'It allows one instance: call removeSkill first';
  throw new Error(`Skill "${name}" has been added already. ${remedy}.`);
}

function isSkill(value: unknown): value is SkillBase {
  return isRecord(value) && isSkillClass(value.constructor);
}

/** Adds a skill to a scope, or throws and leaves the scope as it was. */
export function addSkill(base: AgentBase, scope: Scope, cache: SkillCache, given: unknown, params: unknown): void {
  const source = typeof given === 'string' ? findSkill(given) : given;
  if (!isSkillClass(source) && !isSkill(source))
    refuse("addSkill's first argument", "a skill's name, class or instance", given);
  if (isSkill(source) && params !== undefined) {
    throw new TypeError('addSkill was given an instance and parameters. Pass the parameters to its constructor.');
  }
  const load = (): LoadedSkill => {
    const fresh = new LoadedSkill(base, isSkill(source) ? source : new source(params as never));
    freeKey(scope, fresh);
    fresh.start();
    return fresh;
  };
  const lease = scope.kind === 'request' ? cache.lease(source, params, load) : undefined;
  if (lease) scope.releases.push(lease.release);
  const loaded = lease?.loaded ?? load();
  try {
    const tools = withNested([loaded]).flatMap((skill) => skill.contribution().tools);
    const definition = tools.reduce((freed, tool) => makeRoom(scope, freed, tool), freeKey(scope, loaded));
    scope.edit({ ...definition, skills: [...definition.skills, loaded] });
  } catch (error) {
    if (!lease) void loaded.stop();
    throw error;
  }
}

/** An instance key names one instance, and a skill's name all of its instances. */
export function matching(skills: readonly LoadedSkill[], nameOrKey: string): LoadedSkill[] {
  return skills.filter(({ name, key }) => key === nameOrKey || name === nameOrKey);
}

export function removeSkill(scope: Scope, nameOrKey: string): boolean {
  const gone = matching(scope.definition.skills, nameOrKey);
  if (gone.length === 0) return false;
  scope.edit(withoutSkills(scope.definition, gone));
  // A request only hides a skill: other calls are still using it.
  if (scope.kind !== 'request') for (const skill of gone) void skill.stop();
  return true;
}

/** A database that was down at start may be back, but a request must not set a broken skill up again every time. */
const RETRY_AFTER_MS = 5000;

/** Waits until every skill of a scope is set up, and rejects with the first failure. */
export async function skillsReady(scope: Scope): Promise<void> {
  const retryBefore = Date.now() - RETRY_AFTER_MS;
  for (;;) {
    const { skills } = scope.resolved();
    const failed = skills.find(({ status, since }) => status === 'failed' && since > retryBefore);
    if (failed) throw failed.error;
    const waiting = skills.find(({ status }) => status !== 'ready');
    if (!waiting) return;
    await (waiting.status === 'pending' ? waiting.settled : waiting.stop());
    const idle = waiting.status === 'stopped' || (waiting.status === 'failed' && waiting.since <= retryBefore);
    if (idle && scope.resolved().skills.includes(waiting)) waiting.start();
  }
}
