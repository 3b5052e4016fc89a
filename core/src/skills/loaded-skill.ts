import type { AgentBase } from '../agent/agent-base.ts';
import { type Definition, EMPTY } from '../definition/definition.ts';
import { runShared, SCOPE, viewOf } from '../definition/scope.ts';
import { isPromise, type JsonObject, messageOf } from '../input/check.ts';
import { andThen } from '../input/deadline.ts';
import { envText } from '../input/env.ts';
import { withFields } from '../log/logger.ts';
import { RUNTIME } from '../service/runtime.ts';
import { HOOK_TOOLS } from '../tools/hooks.ts';
import { secretsOf } from './params.ts';
import { HOST, type SkillBase, type SkillClass } from './skill-base.ts';
import { customised } from './swaig-fields.ts';

/** A skill on an agent. All that it adds lands in a layer of its own, which is dropped when it is removed. */
export class LoadedSkill {
  readonly name: string;
  readonly key: string;
  readonly skill: SkillBase;
  status: 'pending' | 'ready' | 'failed' | 'stopped' = 'stopped';
  /** Why the set-up failed. */
  error: Error | undefined;
  /** Resolves when the latest set-up has ended, either way. */
  settled: Promise<void> = Promise.resolve();
  /** When `status` last changed. */
  since = 0;
  private readonly layer: AgentBase;
  private stopping: Promise<void> | undefined;
  private releases: (() => void)[] = [];
  private derived: { from: Definition; value: Definition } | undefined;

  constructor(base: AgentBase, skill: SkillBase) {
    this.skill = skill;
    this.name = (skill.constructor as SkillClass).SKILL_NAME;
    this.key = skill.getInstanceKey();
    if (skill[HOST] && !skill[HOST].stopped())
      throw new Error(`This instance of skill "${this.name}" is on an agent already. Make another.`);
    const variables = skill.validateEnvVars();
    if (variables.length > 0)
      throw new Error(`Skill "${this.name}" needs environment variables: set ${variables.join(', ')}.`);
    const packages = skill.validatePackages();
    if (packages.length > 0)
      throw new Error(`Skill "${this.name}" needs packages: run npm install ${packages.join(' ')}`);
    this.layer = viewOf(base, 'skill');
  }

  /** Sets the skill up. A synchronous failure throws; a later one is kept in `error`. */
  start(): void {
    const { skill, layer } = this;
    const { PARAMS, REQUIRED_ENV_VARS } = skill.constructor as SkillClass;
    const logger = withFields(layer.log, { skill: this.name });
    skill[HOST] = {
      agent: layer,
      logger,
      toolName: (original) => this.toolName(original),
      stopped: () => this.stopping !== undefined,
    };
    const credentials = REQUIRED_ENV_VARS.filter((name) => /KEY|TOKEN|SECRET|PASSWORD/i.test(name)).map(envText);
    const secrets = [...secretsOf(PARAMS, skill.params as JsonObject), ...credentials];
    this.releases = secrets.map((secret) => layer[RUNTIME].secrets.hold(secret ?? ''));
    this.stopping = undefined;
    this.error = undefined;
    layer[SCOPE].edit(EMPTY);
    this.setStatus('pending');
    try {
      const work = runShared(() => andThen(skill.setup(), (outcome) => this.contribute(outcome)));
      if (isPromise(work))
        this.settled = Promise.resolve(work).then(
          () => {},
          (error) => this.fail(error),
        );
    } catch (error) {
      this.fail(error);
      throw this.error;
    }
  }

  /** Runs `cleanup()` once the set-up has ended. The layer stays, so a stopped agent can still be rendered. */
  stop(): Promise<void> {
    this.stopping ??= this.status === 'pending' ? this.settled.then(() => this.cleanUp()) : this.cleanUp();
    return this.stopping;
  }

  /** The layer as the agent gets it, with `tool_name`, `swaig_fields` and `skip_prompt` applied. */
  contribution(): Definition {
    const from = this.layer[SCOPE].definition;
    if (this.derived?.from !== from) {
      const { swaig_fields, skip_prompt } = this.skill.params;
      const tools = from.tools.map((tool) => customised(tool, this.toolName(tool.name), swaig_fields, this.key));
      const promptSections = skip_prompt ? EMPTY.promptSections : from.promptSections;
      this.derived = { from, value: { ...from, tools, promptSections } };
    }
    return this.derived.value;
  }

  private toolName(original: string): string {
    const { tool_name: wanted } = this.skill.params;
    const skillsOwn = (this.skill.constructor as SkillClass).PARAMS?.shape.tool_name;
    if (!wanted || skillsOwn || HOOK_TOOLS.includes(original)) return original;
    const names = this.layer[SCOPE].definition.tools
      .map(({ name }) => name)
      .filter((name) => !HOOK_TOOLS.includes(name));
    if (names.length <= 1) return wanted;
    // A skill without a schema may have applied the name itself.
    return names.every((name) => name.startsWith(wanted)) ? original : `${wanted}_${original}`;
  }

  private contribute(outcome: unknown): void | PromiseLike<void> {
    const { skill, layer } = this;
    if (outcome === false) throw new Error('setup() returned false.');
    return andThen(skill.registerTools() as unknown, () => {
      for (const tool of skill.getTools()) layer.defineTool(tool);
      for (const tool of skill.getDataMapTools()) layer.registerSwaigFunction(tool);
      const [hints, data] = [skill.getHints(), skill.getGlobalData()];
      if (hints.length > 0) layer.addHints(hints);
      if (Object.keys(data).length > 0) layer.updateGlobalData(data);
      for (const { title = this.name, ...content } of skill.getPromptSections()) layer.promptAddSection(title, content);
      const { tools } = this.contribution();
      const stray = skill.params.swaig_fields?.required?.find(
        (name) => !tools.some(({ wire }) => wire.parameters.properties?.[name]),
      );
      if (stray) throw new Error(`swaig_fields requires "${stray}", which none of its tools takes.`);
      this.setStatus('ready');
    });
  }

  private fail(cause: unknown): void {
    const reason = this.layer[RUNTIME].secrets.scrub(messageOf(cause));
    this.error = new Error(`Skill "${this.name}" failed to load: ${reason}`, { cause });
    this.layer[SCOPE].edit({ ...EMPTY, skills: this.layer[SCOPE].definition.skills });
    this.setStatus('failed');
    void this.stop();
  }

  private async cleanUp(): Promise<void> {
    if (this.status !== 'failed') this.setStatus('stopped');
    const releases = this.releases;
    try {
      await Promise.all([this.skill.cleanup(), ...this.layer[SCOPE].definition.skills.map((inner) => inner.stop())]);
    } catch (err) {
      this.layer.log.error('skill cleanup failed', { skill: this.name, err });
    }
    for (const letGo of releases) letGo();
  }

  private setStatus(status: LoadedSkill['status']): void {
    this.status = status;
    this.since = Date.now();
    this.layer[SCOPE].skillsChanged();
  }
}
