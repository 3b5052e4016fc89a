import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { messageOf, needKeys, needText } from '../base/input/check.ts';
import { envText } from '../base/input/env.ts';
import { suggest } from '../base/input/suggest.ts';
import { type Candidate, exportsOf, findCandidates } from './discovery.ts';
import type { ParameterInfo } from './parameter-schema.ts';
import type { SkillClass } from './skill-base.ts';

declare global {
  namespace Swaigkit {
    /** Filled in by the built-in skills. Other packages extend `SkillParamsByName`. */
    interface BuiltInSkills {}
    /** The built-in skills that give way to a program's own, and so to its entries in `SkillParamsByName` too. */
    interface FallbackSkills {}
    /**
     * The parameters of skills whose types depend on one of them, as a hook's may on a list of questions. `addSkill`
     * infers `Given` from the parameter that has it as its type. An entry counts before that in `SkillParamsByName`.
     */
    interface InferringSkills<Given> {}
    /** The same for `FallbackSkills`. */
    interface InferringFallbacks<Given> {}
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

export type SkillName = keyof SkillParamsByName | keyof Swaigkit.FallbackSkills;

/** Parameters may be left out where a skill needs none. */
type ParamsArgument<P> = Record<never, never> extends P ? [params?: P] : [params: P];

type Inferred<Given> = Swaigkit.InferringSkills<Given> & Swaigkit.InferringFallbacks<Given>;

/** Any skill that `addSkill` can take, with the arguments that go with it. */
export type SkillArguments<S, Given = unknown> = S extends keyof Swaigkit.InferringSkills<Given>
  ? [params: Swaigkit.InferringSkills<Given>[S]]
  : S extends keyof SkillParamsByName
    ? ParamsArgument<SkillParamsByName[S]>
    : S extends keyof Swaigkit.InferringFallbacks<Given>
      ? [params: Swaigkit.InferringFallbacks<Given>[S]]
      : S extends keyof Swaigkit.FallbackSkills
        ? ParamsArgument<Swaigkit.FallbackSkills[S]>
        : S extends new (
              params: infer P,
            ) => unknown
          ? ParamsArgument<NonNullable<P>>
          : // This is never taken. The compiler cannot infer `Given` through an index that is `S`, and does so here.
            S extends never
            ? [params: Inferred<Given>[keyof Inferred<Given>]]
            : [];

/** What `registerSkill` takes besides the class. */
export interface RegisterOptions {
  /** The skill counts only where no other of its name is registered or found, and may stand beside such a one. */
  fallback?: boolean;
  /** What to tell someone who asks for a name that no skill has, by that name. */
  advice?: Readonly<Record<string, string>>;
}

/** What is known of a skill that can be added by name. */
export interface SkillInfo {
  name: string;
  /** `registered` (which the built-in ones are), a package's name, or a folder. */
  source: string;
  /** Why it could not be loaded. The fields below are then missing. */
  problem?: string;
  description?: string;
  version?: string;
  supports_multiple_instances?: boolean;
  required_packages?: readonly string[];
  required_env_vars?: readonly string[];
  parameters?: Record<string, ParameterInfo>;
}

const registry = new Map<string, SkillClass>();
const fallbacks = new Map<string, SkillClass>();
const advice = new Map<string, string>();
/** Looking reads the disk, and dynamic config may add a skill on every request. */
const discovered = new Map<string, SkillClass>();
const unrivalled = new Set<string>();
const directories: string[] = [];

export function isSkillClass(value: unknown): value is SkillClass {
  return typeof value === 'function' && typeof value.prototype?.getInstanceKey === 'function';
}

/** Makes a skill known to `addSkill` by its `SKILL_NAME`. A name cannot be taken from another skill. */
export function registerSkill(skill: SkillClass, options: RegisterOptions = {}): void {
  if (!isSkillClass(skill)) throw new TypeError('registerSkill needs a class that extends SkillBase.');
  const name = needText(skill.SKILL_NAME, `${skill.name}'s static SKILL_NAME`);
  const known = needKeys(options, ['fallback', 'advice'], 'registerSkill').fallback ? fallbacks : registry;
  const holder = known.get(name);
  if (holder && holder !== skill) {
    throw new Error(
      `A skill called "${name}" is registered already. Change SKILL_NAME, or pass the class to addSkill.`,
    );
  }
  known.set(name, skill);
  for (const [asked, text] of Object.entries(options.advice ?? {})) advice.set(asked, text);
}

/** A prefab may add a subclass of a fallback, and that gives way too. */
export function givesWay(skill: SkillClass): boolean {
  const fallback = fallbacks.get(skill.SKILL_NAME);
  return fallback !== undefined && (skill === fallback || skill.prototype instanceof fallback);
}

/**
 * Offers the skills in a folder: each is `<name>/skill.js` or `<name>.js`, or the same in TypeScript. `.mjs` and `.cjs`
 * files count too.
 */
export function addSkillDirectory(path: string): void {
  const folder = resolve(needText(path, 'A skill directory'));
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`There is no skill directory "${path}".`);
  if (!directories.includes(folder)) directories.push(folder);
}

function load(candidate: Candidate): SkillClass {
  const { name, source, file } = candidate;
  try {
    const skill = exportsOf(candidate)
      .filter(isSkillClass)
      .find(({ SKILL_NAME }) => SKILL_NAME === name);
    if (!skill) throw new Error(`${file} exports no class whose SKILL_NAME is "${name}".`);
    return skill;
  } catch (cause) {
    throw new Error(`Skill "${name}" from ${source} cannot be loaded: ${messageOf(cause).split('\n')[0]}`, { cause });
  }
}

/** Registered skills count first, so nothing that is merely installed can take their place. Fallbacks count last. */
export function findSkill(name: string): SkillClass {
  const known = registry.get(name) ?? discovered.get(name);
  if (known) return known;
  const search = JSON.stringify([name, directories, process.cwd(), envText('SIGNALWIRE_SKILL_PATHS')]);
  const candidates = unrivalled.has(search) ? [] : findCandidates(directories);
  const candidate = candidates.find((offered) => offered.name === name);
  const fallback = fallbacks.get(name);
  if (!candidate && fallback) {
    unrivalled.add(search);
    return fallback;
  }
  if (!candidate) {
    const names = new Set([...registry.keys(), ...fallbacks.keys(), ...candidates.map((offered) => offered.name)]);
    throw new Error(`There is no skill "${name}". ${advice.get(name) ?? suggest(name, names)}`);
  }
  const skill = load(candidate);
  discovered.set(name, skill);
  return skill;
}

function describe(name: string, source: string): SkillInfo {
  try {
    const skill = findSkill(name);
    return {
      name,
      source,
      description: skill.SKILL_DESCRIPTION,
      version: skill.SKILL_VERSION,
      supports_multiple_instances: skill.SUPPORTS_MULTIPLE_INSTANCES,
      required_packages: skill.REQUIRED_PACKAGES,
      required_env_vars: skill.REQUIRED_ENV_VARS,
      parameters: skill.getParameterSchema(),
    };
  } catch (error) {
    return { name, source, problem: messageOf(error) };
  }
}

/** Every skill that can be added by name, with its parameters. This loads them all; a broken one has a `problem`. */
export function listSkillsWithParams(): Record<string, SkillInfo> {
  const sources = new Map([...registry.keys()].map((name) => [name, 'registered']));
  for (const { name, source } of findCandidates(directories)) if (!sources.has(name)) sources.set(name, source);
  for (const name of fallbacks.keys()) if (!sources.has(name)) sources.set(name, 'registered');
  return Object.fromEntries(
    [...sources].sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, source]) => [name, describe(name, source)]),
  );
}
