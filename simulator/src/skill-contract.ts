import { isDeepStrictEqual } from 'node:util';
import {
  AgentBase,
  type JsonObject,
  MemoryStateStore,
  type SkillBase,
  type SkillClass,
  type SwaigFunction,
} from '@swaigkit/core';
import {
  findSkill,
  isRecord,
  isSkillClass,
  loadedIn,
  messageOf,
  needFunction,
  needKeys,
  optional,
  SCOPE,
} from '@swaigkit/core/for-tools';
import { simulateCall } from './call.ts';

/** What `checkSkill` takes besides the skill and its parameters. */
export interface SkillCheckOptions {
  /** Adds what the skill needs beside it. Any of its `REQUIRED_SKILLS` that is left out is added without parameters. */
  prepare?: (agent: AgentBase) => unknown;
  /** Plays calls that use the skill's tools, to show what they leave behind. Default: a call that starts and ends. */
  play?: (agent: AgentBase) => unknown;
}

interface Ai {
  prompt?: unknown;
  hints?: unknown;
  global_data?: JsonObject;
  SWAIG?: { functions?: SwaigFunction[] };
}

interface Trial {
  readonly Skill: SkillClass;
  readonly params: JsonObject;
  play(agent: AgentBase): unknown;
  /** A ready agent with one instance of the skill for each set of overrides. */
  agentWith(...instances: JsonObject[]): Promise<AgentBase>;
}

const SECRET_NAME = /(key|token|secret|password|passphrase|credential)s?$/i;
const CREDENTIAL_VARIABLE = /KEY|TOKEN|SECRET|PASSWORD/i;
/** A shorter value turns up in ordinary words. */
const MIN_SECRET_LENGTH = 4;

/** Tokens differ from one rendering to the next. */
const documentOf = (agent: AgentBase): string => agent.renderSwml('contract').replace(/__token=[^"&]+/g, '');

function aiOf(agent: AgentBase): Ai {
  const verbs: { ai?: Ai }[] = JSON.parse(documentOf(agent)).sections.main;
  return verbs.find((verb) => verb.ai)?.ai ?? {};
}

const toolsOf = (ai: Ai): SwaigFunction[] => ai.SWAIG?.functions ?? [];

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(textsIn) : [];
}

async function swaigFields({ Skill, params, agentWith }: Trial): Promise<string[]> {
  const meta_data_token = 'skill-contract';
  const agent = await agentWith({ swaig_fields: { ...(params.swaig_fields as JsonObject), meta_data_token } });
  const { skills, tools } = agent[SCOPE].resolved();
  const keys = loadedIn(skills).flatMap(({ skill, key }) => (skill instanceof Skill ? key : []));
  return toolsOf(aiOf(agent))
    .filter((tool) => keys.includes(tools.byName.get(tool.function)?.skill ?? ''))
    .filter((tool) => tool.meta_data_token !== meta_data_token)
    .map((tool) => `they do not reach "${tool.function}". Pass all parameters on to SkillBase's constructor.`);
}

async function instances({ Skill, agentWith }: Trial): Promise<string[]> {
  if (!Skill.SUPPORTS_MULTIPLE_INSTANCES) return [];
  const names = [{ tool_name: 'first' }, { tool_name: 'second' }];
  const together = aiOf(await agentWith(...names));
  const faults: string[] = [];
  for (const name of names) {
    const alone = aiOf(await agentWith(name));
    for (const tool of toolsOf(alone)) {
      // A description may change, to tell the two apart.
      if (!toolsOf(together).some((other) => isDeepStrictEqual({ ...other, description: tool.description }, tool)))
        faults.push(`the tool "${tool.function}" is lost or changed beside a second instance.`);
    }
    for (const [key, value] of Object.entries(alone.global_data ?? {})) {
      if (!isDeepStrictEqual(together.global_data?.[key], value))
        faults.push(`one overwrites the other's global data "${key}". Keep it under getSkillNamespace().`);
    }
  }
  return faults;
}

async function removal({ Skill, agentWith }: Trial): Promise<string[]> {
  const before = documentOf(await agentWith());
  const agent = await agentWith({});
  agent.removeSkill(Skill.SKILL_NAME);
  return documentOf(agent) === before ? [] : ['the document is not as it was. Change it only through this.agent.'];
}

async function listeners({ Skill, agentWith, play }: Trial): Promise<string[]> {
  const before = (await agentWith())[SCOPE].resolved().listeners;
  const agent = await agentWith({});
  await play(agent);
  agent.removeSkill(Skill.SKILL_NAME);
  return Object.entries(agent[SCOPE].resolved().listeners)
    .filter(([event, left]) => left.length > before[event as keyof typeof before].length)
    .map(([event]) => `one of "${event}" stays when the skill is removed. Listen through this.kit.on.`);
}

async function state({ Skill, agentWith, play }: Trial): Promise<string[]> {
  const agent = await agentWith({});
  const callIds = new Set<string>();
  agent.on('call.start', ({ call }) => void callIds.add(call.callId));
  await play(agent);
  agent.removeSkill(Skill.SKILL_NAME);
  // Stopping waits for cleanup(), which may delete what the skill wrote.
  await agent.stop();
  const left = await Promise.all([...callIds].map((callId) => agent.getState(callId)));
  return left
    .flatMap((values) => Object.keys(values ?? {}))
    .map((key) => `"${key}" stays in the agent's state when the skill is removed. Keep it in this.kit.state(context).`);
}

async function startAndEnd(agent: AgentBase): Promise<void> {
  const call = await simulateCall(agent, { fetch: () => Response.json({}) });
  await call.end();
}

/** Those that the required skills require are added in turn. */
function addRequired(agent: AgentBase, Skill: SkillClass): void {
  for (const name of Skill.REQUIRED_SKILLS ?? []) {
    if (agent.hasSkill(name)) continue;
    try {
      agent.addSkill(findSkill(name), {} as never);
    } catch (cause) {
      const remedy = 'Add it in the option "prepare" of checkSkill';
      throw new Error(`Skill "${Skill.SKILL_NAME}" needs the skill "${name}". ${remedy}: ${messageOf(cause)}`, {
        cause,
      });
    }
    addRequired(agent, findSkill(name));
  }
}

async function secrets({ Skill, params, agentWith }: Trial): Promise<string[]> {
  const schema = Skill.getParameterSchema();
  const resolved = { ...params, ...new Skill(params as never).params };
  const held = [
    ...Object.entries(resolved).filter(([name]) => schema[name]?.hidden || SECRET_NAME.test(name)),
    ...Skill.REQUIRED_ENV_VARS.filter((name) => CREDENTIAL_VARIABLE.test(name)).map(
      (name) => [name, process.env[name]?.trim()] as const,
    ),
  ];
  const ai = aiOf(await agentWith({ skip_prompt: false }));
  const places = Object.entries({
    'the prompt': ai.prompt,
    "a tool's description": toolsOf(ai).map(({ description, parameters }) => [description, parameters]),
    'the hints': ai.hints,
    'global data': ai.global_data,
  });
  return held.flatMap(([name, value]) => {
    const forms = textsIn(value)
      .filter((text) => text.length >= MIN_SECRET_LENGTH)
      .flatMap((text) => [JSON.stringify(text).slice(1, -1), encodeURIComponent(text.toWellFormed())]);
    return places
      .filter(([, content]) => forms.some((form) => JSON.stringify(content ?? '').includes(form)))
      .map(([place]) => `"${name}" reaches ${place}, where the model can read it out.`);
  });
}

const RULES = { swaig_fields: swaigFields, 'two instances': instances, removal, listeners, state, secrets };

/**
 * Checks what every skill owes its users: `swaig_fields` reach each tool, two instances coexist if the skill says so,
 * removal leaves the document as it was and takes the skill's listeners and state along, and no secret reaches the
 * model. It rejects with every broken rule. The skill is really set up, several times, so `params` must work. Its
 * agents are in UTC, with records and state in memory. `kit.store()` is meant to outlast a skill and is not checked,
 * nor are the skill's own variables.
 *
 * @example
 * test('keeps the contract', () => checkSkill(WeatherSkill, { api_key: 'test-key' }));
 */
export async function checkSkill(
  Skill: SkillClass,
  params: JsonObject = {},
  options: SkillCheckOptions = {},
): Promise<void> {
  if (!isSkillClass(Skill)) throw new TypeError('checkSkill needs a class that extends SkillBase.');
  const { prepare, play = startAndEnd } = needKeys(options, ['prepare', 'play'], 'checkSkill');
  optional(prepare, needFunction, 'The option "prepare"');
  needFunction(play, 'The option "play"');
  const agents: AgentBase[] = [];
  const stopAgents = (): Promise<unknown> => Promise.all(agents.splice(0).map((agent) => agent.stop()));
  const agentWith: Trial['agentWith'] = async (...overrides) => {
    // The calls that it plays must not reach the stores or the webhook that the environment names.
    const apart = { records: ':memory:', state: new MemoryStateStore(), webhook: false } as const;
    const agent = new AgentBase({
      name: 'contract',
      timeZone: 'UTC',
      basicAuth: ['contract', 'contract-password'],
      ...apart,
    });
    agents.push(agent);
    // Lines such as "document served" are noise in the user's test. Warnings and errors explain a failure.
    agent.log.info = () => {};
    agent.promptAddSection('Role', 'You answer the phone.');
    await prepare?.(agent);
    addRequired(agent, Skill);
    for (const more of overrides) agent.addSkill<SkillBase>(new Skill({ ...params, ...more } as never));
    await agent.ready();
    return agent;
  };
  // A skill that does not load at all would break every rule for the one reason.
  await agentWith({}).finally(stopAgents);
  const broken: string[] = [];
  for (const [rule, check] of Object.entries(RULES)) {
    const faults = await check({ Skill, params, play, agentWith }).catch((error) => [messageOf(error)]);
    await stopAgents();
    broken.push(...faults.map((fault) => `- ${rule}: ${fault}`));
  }
  if (broken.length > 0)
    throw new Error([`Skill "${Skill.SKILL_NAME}" breaks the skill contract:`, ...new Set(broken)].join('\n'));
}
