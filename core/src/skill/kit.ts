import type { Clock } from '../base/clock.ts';
import { isTimeZone } from '../base/clock.ts';
import { HttpClient } from '../base/http/client.ts';
import type { JsonObject } from '../base/input/check.ts';
import { needFunction, needText } from '../base/input/check.ts';
import type { Secrets } from '../base/log/secrets.ts';
import { Lru } from '../base/lru.ts';
import type { DocumentOptions } from '../document/content.ts';
import { openingVerbs } from '../document/opening-verbs.ts';
import type { Records } from '../store/records/records.ts';
import { CallValue } from '../store/state/call-state.ts';
import type { CallerIndex } from '../store/state/caller-index.ts';
import type { StateStore } from '../store/state/state-store.ts';
import { isDryRun } from '../store/trial.ts';
import type { Agent } from './agent-type.ts';
import type { AgentEvents, AgentListener } from './events.ts';
import { mergedOf, SCOPE, scopeOf } from './scope/scope.ts';

declare global {
  namespace Swaigkit {
    /** Filled in by the built-in skills. Other packages extend `SkillsByName`. */
    interface BuiltInSkillTypes {}
  }
}

/** The type of each skill that `kit.use` knows by name. A skill package adds its own, as for `SkillParamsByName`. */
export interface SkillsByName extends Swaigkit.BuiltInSkillTypes {}

/** One skill's values for one call. They are JSON, and last five hours from their last change. */
export interface SkillState {
  /** The value, or undefined where none is set. */
  get<T = unknown>(key: string): Promise<T | undefined>;
  /** Undefined deletes the value. */
  set(key: string, value: unknown): Promise<void>;
  /** Changes a value without losing another request's change, and gives the result. `change` may run more than once. */
  update<T = unknown>(key: string, change: (value: T | undefined) => T): Promise<T>;
}

/** What an agent lends each of its skills, as `this.kit`, from `setup()` on. */
export interface SkillKit {
  /** Sends requests with a deadline, a size cap, the proxy variables and a guard on addresses. The agent closes it. */
  readonly http: HttpClient;
  /** The agent's records. Reading this during set-up makes `ready()` check that they can be written. */
  readonly records: Records;
  /**
   * The agent's IANA time zone, or else the machine's. Dynamic config can change it, so read it when you need it. Where
   * `registerTools()` or a method such as `getPromptSections()` reads it, they all run again for each zone.
   */
  readonly timeZone: string;
  /** Whether the owner chose `timeZone`. */
  readonly hasTimeZone: boolean;
  /** Whether dynamic config added the skill. Tenants that give it the same parameters then share this instance. */
  readonly isPerTenant: boolean;
  /** True under `swaigkit eval` without `--live`, where a skill should change nothing outside the process. */
  readonly isDryRun: boolean;
  /** The agent's languages. A call starts in the first. As with `timeZone`, tools and prompt follow a change. */
  readonly languages: readonly { name: string; code: string }[];
  /** The agent's clock, which a test can set. */
  now(): Date;
  /**
   * This instance's own state for a call. A handler's `context` names one. It goes when the skill is removed or the
   * caller is erased.
   */
  state(call: { readonly callId: string }): SkillState;
  /** Listens to an event for as long as the skill is on the agent. */
  on<Name extends keyof AgentEvents>(event: Name, listener: AgentListener<Name>): void;
  /**
   * Another skill of this agent, by its name, its instance key or its class. Where `registerTools()` or a method such as
   * `getPromptSections()` asks, they all run again when the answer changes, so the order of `addSkill` does not matter.
   */
  use<Name extends keyof SkillsByName>(name: Name): SkillsByName[Name] | undefined;
  use<Skill>(skill: abstract new (...args: never) => Skill): Skill | undefined;
  use(name: string): Swaigkit.Classes['skill'] | undefined;
  /**
   * The state store itself, for counts and locks that span calls. All agents and skills share its keys, so start yours
   * with the names of the skill and the agent. With `call`, what is written goes when that caller is erased.
   */
  store(call?: { readonly callId: string }): StateStore;
  /** Says that the skill must remember things between requests. A serverless agent then needs a shared state store. */
  needSharedState(): void;
  /**
   * Has `ready()` do slow work, such as opening an index, that the document does not depend on. Call it in `setup()`. A
   * failure is tried again after five seconds.
   */
  warmUp(work: () => unknown): void;
  /** Keys of 32 bytes for one purpose, the same on every instance. Sign with the first, and verify with any. */
  keys(purpose: string): Buffer[];
  /**
   * Gives every recording that starts before the AI a control id. The function that it returns lists their fields. It
   * is for a skill that must pause them.
   */
  trackRecordings(): () => JsonObject[];
}

/** The parts of an agent that its kits are made of. */
export interface KitParts {
  readonly records: Records;
  readonly state: StateStore;
  readonly callers: CallerIndex;
  readonly secrets: Secrets;
  readonly now: Clock;
  readonly documentOptions: DocumentOptions;
  keysFor(purpose: string): Buffer[];
}

/** The skill that a kit serves. */
interface Borrower {
  readonly name: string;
  /** Tells its state from that of other instances, and of one that was removed before it. */
  readonly stateName: string;
  readonly isPerTenant: boolean;
  /** The agent, with the skill's own scope. */
  readonly agent: Agent;
  use(wanted: unknown): unknown;
  zoneName(): unknown;
  languages(): SkillKit['languages'];
  warmUp(work: () => unknown): void;
}

/** So many of a skill's latest values are deleted with it. Older ones expire, and nothing reads them meanwhile. */
const REMEMBERED_KEYS = 10_000;

export class Kit implements SkillKit {
  private readonly skill: Borrower;
  private readonly parts: KitParts;
  private readonly written = new Lru<string, string>(REMEMBERED_KEYS);
  private client: HttpClient | undefined;

  constructor(skill: Borrower, parts: KitParts) {
    this.skill = skill;
    this.parts = parts;
  }

  get http(): HttpClient {
    this.client ??= new HttpClient();
    return this.client;
  }

  get records(): Records {
    const layer = this.skill.agent[SCOPE];
    if (!layer.definition.keepsRecords) layer.edit({ keepsRecords: true });
    return this.parts.records;
  }

  get timeZone(): string {
    return this.chosenZone() ?? new Intl.DateTimeFormat().resolvedOptions().timeZone;
  }

  get hasTimeZone(): boolean {
    return this.chosenZone() !== undefined;
  }

  get isPerTenant(): boolean {
    return this.skill.isPerTenant;
  }

  get isDryRun(): boolean {
    return isDryRun();
  }

  get languages(): SkillKit['languages'] {
    return this.skill.languages();
  }

  // Functions of their own, so that a skill can pass them on.
  readonly now = (): Date => this.parts.now();

  readonly use = ((wanted: unknown): unknown => this.skill.use(wanted)) as SkillKit['use'];

  readonly on: SkillKit['on'] = (event, listener) => scopeOf(this.skill.agent).listen(event, listener);

  readonly state = (call: { readonly callId: string }): SkillState => {
    const callId = needText(call?.callId, "The callId of kit.state's context");
    const { agent, stateName } = this.skill;
    const valueAt = <T>(name: string): CallValue<T> => {
      const key = JSON.stringify(['skill', agent.name, stateName, callId, needText(name, "A state's key")]);
      this.written.obtain(key, () => key);
      return new CallValue(this.store(call), key);
    };
    return {
      get: async <T>(key: string) => valueAt<T>(key).get(),
      set: async (key, value) => valueAt(key).set(value),
      update: async <T>(key: string, change: (value: T | undefined) => T) => valueAt<T>(key).update(change),
    };
  };

  store(call?: { readonly callId: string }): StateStore {
    return call ? this.parts.callers.stateOf(call.callId) : this.parts.state;
  }

  needSharedState(): void {
    this.skill.agent[SCOPE].edit({ needsSharedState: `Skill "${this.skill.name}"` });
  }

  warmUp(work: () => unknown): void {
    this.skill.warmUp(needFunction(work, "warmUp's work"));
  }

  keys(purpose: string): Buffer[] {
    return this.parts.keysFor(needText(purpose, 'The purpose of a key'));
  }

  trackRecordings(): () => JsonObject[] {
    this.skill.agent[SCOPE].edit({ namesRecordings: true });
    return () => openingVerbs(mergedOf(this.skill.agent), this.parts.documentOptions).recordings;
  }

  /** State outlasts a stop, since other instances go on with the calls. It does not outlast the skill's removal. */
  async close(removed: boolean): Promise<void> {
    await this.client?.close();
    if (removed) for (const key of this.written.keys()) await this.parts.state.delete(key);
  }

  private chosenZone(): string | undefined {
    const zone = this.skill.zoneName();
    return isTimeZone(zone) ? zone : undefined;
  }
}
