import { withoutMentions } from '../../document/prompt/mentions.ts';
import { addSection, type PromptSection } from '../../document/prompt/sections.ts';
import { canShare, shared } from '../../tool/hooks.ts';
import type { Tool } from '../../tool/tool.ts';
import type { Listeners } from '../events.ts';
import { listenersOf } from '../events.ts';
import type { Layer } from './definition.ts';
import { copyOf, type Definition, EMPTY } from './definition.ts';

export interface ToolSet {
  readonly list: readonly Tool[];
  readonly byName: ReadonlyMap<string, Tool>;
  /** Set when two tools have one name. */
  readonly clash: Error | undefined;
}

/** A definition together with what its skills bring. */
export interface Resolved {
  readonly own: Definition;
  /** The state of the skills that this was worked out for. */
  readonly version: number;
  /** Every skill, including those that other skills added. */
  readonly skills: readonly Layer[];
  readonly fromSkills: Definition;
  readonly merged: Definition;
  readonly tools: ToolSet;
  readonly listeners: Listeners;
}

const KEYS = Object.keys(EMPTY) as (keyof Definition)[];

const setKeys = new WeakMap<Definition, (keyof Definition)[]>();

function keysSetIn(definition: Definition): (keyof Definition)[] {
  if (!setKeys.has(definition))
    setKeys.set(
      definition,
      KEYS.filter((key) => definition[key] !== EMPTY[key]),
    );
  return setKeys.get(definition) ?? KEYS;
}

/** Lists are joined and maps are merged. Where both set one value, `over` wins. */
function mergeValue(key: keyof Definition, over: unknown, under: unknown): unknown {
  if (over === EMPTY[key]) return under;
  if (EMPTY[key] === undefined) return over;
  if (key === 'promptSections') return (under as PromptSection[]).reduce(addSection, over as readonly PromptSection[]);
  return Array.isArray(over) ? [...over, ...(under as unknown[])] : { ...(under as object), ...(over as object) };
}

function merge(over: Definition, under: Definition, known?: Resolved): Definition {
  if (under === EMPTY) return over;
  const merged: Record<keyof Definition, unknown> = copyOf(over);
  for (const key of keysSetIn(under)) {
    const unchanged = known?.fromSkills === under && known.own[key] === over[key];
    merged[key] = unchanged ? known.merged[key] : mergeValue(key, over[key], under[key]);
  }
  return merged as Definition;
}

/**
 * A skill's prompt must not send the model to a tool that was removed and not replaced. A name such as `search` is also
 * a plain word, so it counts only in the prompt of the skill that brought it.
 */
function promptOf(skill: Layer, offered: Definition, gone: readonly Tool[]): readonly PromptSection[] {
  const names = gone.filter((tool) => tool.skill === skill.key || tool.name.includes('_')).map(({ name }) => name);
  return names.length > 0 ? withoutMentions(offered.promptSections, names) : offered.promptSections;
}

function goneTools(skills: readonly Layer[], own: Definition): Tool[] {
  if (own.hiddenTools.length === 0) return [];
  const brought = skills.flatMap((skill) => skill.contribution(skills, own).tools);
  const left = [...own.tools, ...brought.filter((tool) => !own.hiddenTools.includes(hiddenName(tool)))];
  return brought.filter((tool) => !left.some(({ name }) => name === tool.name));
}

/** Among skills, lists keep the order in which the skills were added, and the later one's value wins. */
function mergeSkills(skills: readonly Layer[], own: Definition): Definition {
  const gone = goneTools(skills, own);
  return skills.reduce((earlier, skill) => {
    const offered = skill.contribution(skills, own);
    const promptSections = own.silentSkills.includes(skill) ? EMPTY.promptSections : promptOf(skill, offered, gone);
    const later = promptSections === offered.promptSections ? offered : { ...offered, promptSections };
    const values = Object.entries(merge(later, earlier)).filter(([, value]) => !Array.isArray(value));
    return { ...merge(earlier, later), ...Object.fromEntries(values) };
  }, EMPTY);
}

export function withNested(skills: readonly Layer[]): Layer[] {
  return skills.flatMap((skill) => [skill, ...withNested(skill.nested())]);
}

export function hiddenName(tool: Tool): string {
  return `${tool.skill} ${tool.name}`;
}

export function clashError(holder: Tool, newcomer: Pick<Tool, 'skill' | 'declaredFor'>): Error {
  const method = holder.declaredFor ?? newcomer.declaredFor;
  if (method)
    return new Error(`${method} needs "${holder.name}" to reach this agent, but it runs elsewhere. Give it a handler.`);
  const ownerOf = ({ skill }: Pick<Tool, 'skill'>): string => (skill ? `skill "${skill}"` : 'the agent');
  const remedy = holder.skill || newcomer.skill ? 'Give a skill another "tool_name"' : 'Rename one';
  const owners =
    holder.skill === newcomer.skill
      ? `twice by ${ownerOf(holder)}`
      : `by ${ownerOf(holder)} and by ${ownerOf(newcomer)}`;
  return new Error(`Tool "${holder.name}" is defined ${owners}. ${remedy}, or call removeFunction first.`);
}

function toolSet({ tools, hiddenTools }: Definition): ToolSet {
  const list = hiddenTools.length === 0 ? tools : tools.filter((tool) => !hiddenTools.includes(hiddenName(tool)));
  const byName = new Map<string, Tool>();
  let clash: Error | undefined;
  for (const tool of list) {
    const holder = byName.get(tool.name);
    if (holder && !canShare(holder, tool)) clash ??= clashError(holder, tool);
    else byName.set(tool.name, holder ? shared(holder, tool) : tool);
  }
  return { list: [...byName.values()], byName, clash };
}

const nothing = (): void => {};

/** All of core tells by `dynamicConfig` whether calls are configured one by one. */
function withDynamicMark(merged: Definition): Definition {
  return merged.perCallConfigs.length > 0 && !merged.dynamicConfig ? { ...merged, dynamicConfig: nothing } : merged;
}

/** Merges a definition with its skills. Whatever has not changed since `known` is taken from there. */
export function resolve(own: Definition, version: number, known: Resolved | undefined): Resolved {
  const sameSkills = known?.version === version && known.own.skills === own.skills;
  const skills = sameSkills ? known.skills : withNested(own.skills);
  const sameOffers =
    sameSkills &&
    known.own.params.local_tz === own.params.local_tz &&
    known.own.languages === own.languages &&
    known.own.multilingual === own.multilingual &&
    known.own.silentSkills === own.silentSkills &&
    known.own.hiddenTools === own.hiddenTools &&
    (own.hiddenTools.length === 0 || known.own.tools === own.tools);
  const fromSkills = sameOffers ? known.fromSkills : mergeSkills(skills, own);
  const merged = withDynamicMark(merge(own, fromSkills, known));
  const sameTools = known?.merged.tools === merged.tools && known.merged.hiddenTools === merged.hiddenTools;
  const tools = sameTools ? known.tools : toolSet(merged);
  const listeners =
    known?.merged.subscriptions === merged.subscriptions ? known.listeners : listenersOf(merged.subscriptions);
  return { own, version, skills, fromSkills, merged, tools, listeners };
}
