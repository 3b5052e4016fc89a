import { needText } from '../input/check.ts';
import { suggest } from '../input/suggest.ts';
import type { SkillClass } from './skill-base.ts';

declare global {
  namespace Swaigkit {
    /** Filled in by the built-in skills. Other packages extend `SkillParamsByName`. */
    interface BuiltInSkills {}
  }
}

/**
 * The parameters of each skill that `addSkill` knows by name. A skill package adds its own:
 *
 * @example
 * declare module 'swaigkit' {
 *   interface SkillParamsByName { opening_hours: SkillInput<typeof params> }
 * }
 */
export interface SkillParamsByName extends Swaigkit.BuiltInSkills {}

const registry = new Map<string, SkillClass>();

export function isSkillClass(value: unknown): value is SkillClass {
  return typeof value === 'function' && typeof value.prototype?.getInstanceKey === 'function';
}

/** Makes a skill known to `addSkill` by its `SKILL_NAME`. A name cannot be taken from another skill. */
export function registerSkill(skill: SkillClass): void {
  if (!isSkillClass(skill)) throw new TypeError('registerSkill needs a class that extends SkillBase.');
  const name = needText(skill.SKILL_NAME, `${skill.name}'s static SKILL_NAME`);
  const holder = registry.get(name);
  if (holder && holder !== skill) {
    throw new Error(
      `A skill called "${name}" is registered already. Change SKILL_NAME, or pass the class to addSkill.`,
    );
  }
  registry.set(name, skill);
}

export function findSkill(name: string): SkillClass {
  const skill = registry.get(name);
  if (!skill) throw new Error(`There is no skill "${name}". ${suggest(name, registry.keys())}`);
  return skill;
}
