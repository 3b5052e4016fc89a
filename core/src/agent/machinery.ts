import { DataMapWarnings } from '../data-map/warnings.ts';
import type { Resolved } from '../definition/resolve.ts';
import { isPromise } from '../input/check.ts';
import { envText } from '../input/env.ts';
import { defaultLocation, recordStoreAt } from '../records/location.ts';
import { passingStore } from '../records/passing-store.ts';
import { Records } from '../records/records.ts';
import { TenantSeal } from '../security/tenant.ts';
import { TokenSigner } from '../security/tokens.ts';
import { RUNTIME } from '../service/runtime.ts';
import { SkillCache } from '../skills/skill-cache.ts';
import { MemoryStateStore } from '../state/memory-store.ts';
import type { StateStore } from '../state/state-store.ts';
import type { AgentBase } from './agent-base.ts';
import type { AgentOptions, AgentSettings } from './options.ts';
import type { Template } from './template.ts';

export const MACHINERY: unique symbol = Symbol.for('swaigkit.machinery');

interface Hooks {
  defineTools(): unknown;
  hearsSummary(): boolean;
}

/** The working parts of an agent. Its per-request copies and its skills share them. */
export class Machinery {
  /** The agent itself, as opposed to a view of it. */
  readonly base: AgentBase;
  readonly settings: AgentSettings;
  readonly state: StateStore;
  readonly records: Records;
  readonly requestSkills = new SkillCache();
  readonly dataMapWarnings = new DataMapWarnings();
  /** The base agent's compiled document. */
  compiled: { resolved: Resolved; template: Template } | undefined;
  /** Whether the agent has an `onSummary` of its own. */
  readonly hearsSummary: () => boolean;
  private readonly defineTools: () => unknown;
  /** How the one call of `defineTools()` went. */
  definedTools: { outcome?: unknown; problem?: unknown } | undefined;
  private readonly secret: string;
  private recordsChecked = false;
  private derived: { route: string; signer: TokenSigner; seal: TenantSeal } | undefined;

  constructor(base: AgentBase, settings: AgentSettings, options: AgentOptions, hooks: Hooks) {
    this.hearsSummary = hooks.hearsSummary;
    this.defineTools = hooks.defineTools;
    this.base = base;
    this.settings = settings;
    this.state = options.state ?? new MemoryStateStore();
    const { records = defaultLocation() } = options;
    this.records = new Records(records === false ? passingStore(this.state) : recordStoreAt(records), base.name);
    this.secret = envText('SIGNALWIRE_SWAIG_SECRET') ?? base[RUNTIME].credentials.password;
    base[RUNTIME].secrets.hold(this.secret);
  }

  /** Calls the subclass's `defineTools()` the first time. Later calls repeat its outcome, a failure included. */
  defineToolsOnce(): unknown {
    if (this.definedTools) {
      if (!isPromise(this.definedTools.outcome)) this.checkToolsDefined();
      return this.definedTools.outcome;
    }
    const record: NonNullable<Machinery['definedTools']> = {};
    this.definedTools = record;
    const note = (problem?: unknown): void => {
      record.problem = problem;
    };
    try {
      record.outcome = this.defineTools();
    } catch (error) {
      note(error);
      throw error;
    }
    if (isPromise(record.outcome)) {
      note(new Error('defineTools() is still running: await agent.ready() first.'));
      record.outcome.then(() => note(), note);
    }
    return record.outcome;
  }

  checkToolsDefined(): void {
    if (this.definedTools?.problem) throw this.definedTools.problem;
  }

  /** Finds out at the start, and not on a call, that nothing can be stored. */
  async checkRecords(): Promise<void> {
    if (!this.recordsChecked) await this.records.store.check();
    this.recordsChecked = true;
  }

  /** The keys depend on the agent's name and route, so one agent's tokens are no good to another. */
  keys(): { signer: TokenSigner; seal: TenantSeal } {
    const { route } = this.base[RUNTIME];
    if (this.derived?.route !== route) {
      const agent = `${route} ${this.base.name}`;
      this.derived = { route, signer: new TokenSigner(this.secret, agent), seal: new TenantSeal(this.secret, agent) };
    }
    return this.derived;
  }
}
