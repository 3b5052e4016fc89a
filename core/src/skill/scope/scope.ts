import { AsyncLocalStorage } from 'node:async_hooks';
import type { AgentListener } from '../events.ts';
import { subscription } from '../events.ts';
import { copyOf, type Definition, EMPTY } from './definition.ts';
import { type Resolved, resolve } from './resolve.ts';

/** The key of a service's scope. Internals sit under symbols, so that no member of a subclass can collide with one. */
export const SCOPE: unique symbol = Symbol.for('swaigkit.scope');

export interface Scoped {
  readonly [SCOPE]: Scope;
}

/** Where setters write: the agent itself (`base`), one request's copy of it, or one skill's layer. */
export class Scope {
  readonly kind: 'base' | 'request' | 'skill';
  readonly root: Scope;
  definition: Definition;
  /** What to let go of when the request ends. */
  readonly releases: (() => void)[] = [];
  /** Of a request: its call's tenant, by which this copy can be made again. */
  sealedTenant: string | undefined;
  /** Of a skill: its place among all that listen. */
  private readonly position: number | undefined;
  private positions = 0;
  private skillsVersion = 0;
  private isAside = false;
  private cached: Resolved | undefined;

  constructor(kind: Scope['kind'] = 'base', root?: Scope) {
    this.kind = kind;
    this.root = root ?? this;
    this.position = kind === 'skill' ? this.root.positions++ : undefined;
    this.definition = kind === 'request' ? this.root.definition : EMPTY;
  }

  edit(patch: Partial<Definition>): void {
    this.definition = Object.assign(copyOf(this.definition), patch);
    if (this.kind === 'skill' && !this.isAside) this.skillsChanged();
  }

  listen(event: string, listener: AgentListener<never>, key?: string | symbol): void {
    const added = subscription(event, listener, this.position ?? this.root.positions++);
    const isReplaced = (other: typeof added): boolean =>
      key !== undefined && other.key === key && other.event === event;
    this.edit({
      subscriptions: [...this.definition.subscriptions.filter((other) => !isReplaced(other)), { ...added, key }],
    });
  }

  /** The definition that the edits of `work` would make. The scope stays as it is. */
  aside(work: () => unknown): Definition {
    const { definition } = this;
    this.isAside = true;
    try {
      work();
      return this.definition;
    } finally {
      this.definition = definition;
      this.isAside = false;
    }
  }

  skillsChanged(): void {
    this.root.skillsVersion++;
  }

  /** What readers see. A skill reads the whole agent, though it writes only to its own layer. */
  resolved(): Resolved {
    if (this.kind === 'skill') return this.root.resolved();
    const version = this.root.skillsVersion;
    if (this.cached?.own !== this.definition || this.cached.version !== version) {
      const known = this.kind === 'request' ? (this.cached ?? this.root.resolved()) : this.cached;
      this.cached = resolve(this.definition, version, known);
    }
    return this.cached;
  }
}

const activeRequest = new AsyncLocalStorage<Scope | undefined>();

/** The scope that a call on `service` works on. */
export function scopeOf(service: Scoped): Scope {
  const own = service[SCOPE];
  const request = activeRequest.getStore();
  return own.kind !== 'request' && request?.root === own.root ? request : own;
}

export function edit<T extends Scoped>(service: T, change: (definition: Definition) => Partial<Definition>): T {
  const scope = scopeOf(service);
  scope.edit(change(scope.definition));
  return service;
}

export function mergedOf(service: Scoped): Definition {
  return scopeOf(service).resolved().merged;
}

/** The same service, with all its methods, working on a new scope. */
export function viewOf<T extends Scoped>(service: T, kind: 'request' | 'skill'): T {
  const view = Object.create(service);
  view[SCOPE] = new Scope(kind, service[SCOPE].root);
  return view;
}

/**
 * Runs per-request code. Within it, setters called on the base agent, or by a skill, go to the request's copy as well, so a callback
 * that writes `this` where it meant its `agent` argument leaks nothing to other calls.
 */
export function runFor<T>(view: Scoped, work: () => T): T {
  return activeRequest.run(view[SCOPE], work);
}

/** Runs code whose effects outlive the request that happens to start it. */
export function runShared<T>(work: () => T): T {
  return activeRequest.getStore() ? activeRequest.run(undefined, work) : work();
}

export function release(view: Scoped): void {
  for (const letGo of view[SCOPE].releases.splice(0)) letGo();
}
