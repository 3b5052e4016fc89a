import {
  copyRecord,
  type JsonObject,
  needBoolean,
  needFunction,
  needKeys,
  optional,
  refuse,
} from '../../base/input/check.ts';
import { suggest } from '../../base/input/suggest.ts';
import type { DynamicConfigCallback } from '../../skill/scope/definition.ts';
import { edit, mergedOf, scopeOf } from '../../skill/scope/scope.ts';
import { PARTS } from '../runnable.ts';
import { AgentAliases } from './agent-aliases.ts';
import { type CallEndHandler, type CallStartHandler, listenAtEnd, listenAtStart } from './call-hooks.ts';
import { type MountedApp, mountOn } from './mount.ts';

/** How the platform judges gates. What is left out stays as it is. */
interface SemanticGateSettings {
  /** With false, gated tools run unchecked. Default true. */
  enabled?: boolean;
  /** 500 to 10000, and by default 2500. A check that takes longer fails. */
  timeoutMs?: number;
  /** The latest entries of the conversation that the judge sees: 0 to 100, and by default 20. */
  history?: number;
}

const wholeFrom =
  (min: number, max: number) =>
  (value: number, what: string): number =>
    Number.isInteger(value) && value >= min && value <= max
      ? value
      : refuse(what, `a whole number from ${min} to ${max}`, value);

const withCode =
  (code: string) =>
  (language: JsonObject): boolean =>
    [language.code].flat().includes(code);

/** The methods that only the Python SDK has. As with `AgentAliases`, core calls none of them. */
export abstract class PythonAliases extends AgentAliases {
  /**
   * Adds a handler that runs once the call is answered, before the agent speaks. One that throws is logged.
   *
   * Text or a `FunctionResult` that it returns joins the reply to `startup_hook`. It runs after any tool of that name,
   * and not if that fails. It shares that tool's deadline. The platform may send a hook twice.
   */
  onCallStart(handler: CallStartHandler): this {
    listenAtStart(scopeOf(this), needFunction(handler, 'The handler of onCallStart'));
    return this;
  }

  /**
   * Adds a handler that runs at the hang-up, and turns `swaig_post_conversation` on. One that throws is logged.
   *
   * That param makes every tool call carry the conversation, which is not redacted. The handler runs before any
   * `hangup_hook` tool, and shares its deadline. The platform may send a hook twice. For a redacted transcript and the
   * summary, listen to `call.end`.
   */
  onCallEnd(handler: CallEndHandler): this {
    listenAtEnd(scopeOf(this), needFunction(handler, 'The handler of onCallEnd'));
    return this;
  }

  /**
   * Adds a dynamic-config callback. They run in order on one copy, after that of `setDynamicConfigCallback`.
   *
   * `setDynamicConfigCallback` does not remove them. One that throws fails the request.
   */
  addPerCallConfig(callback: DynamicConfigCallback<this>): this {
    needFunction(callback, 'The callback of addPerCallConfig');
    if (scopeOf(this).kind === 'request')
      throw new Error('addPerCallConfig cannot be used during a call, as its callback would never run. Add it before.');
    return edit(this, ({ perCallConfigs }) => ({ perCallConfigs: [...perCallConfigs, callback] }));
  }

  /** Sets the params by which the platform judges the tools' gates. */
  setSemanticGates(settings: SemanticGateSettings): this {
    const what = 'setSemanticGates';
    const { enabled, timeoutMs, history } = needKeys(settings, ['enabled', 'timeoutMs', 'history'], what);
    const added = {
      semantic_gates_enabled: optional(enabled, needBoolean, `${what}: enabled`),
      semantic_gate_timeout_ms: optional(timeoutMs, wholeFrom(500, 10_000), `${what}: timeoutMs`),
      semantic_gate_history: optional(history, wholeFrom(0, 100), `${what}: history`),
    };
    return edit(this, ({ params }) => ({ params: { ...params, ...copyRecord(added, what) } }));
  }

  /** Replaces the speech engine's `params` of the first language with this code. `{}` removes them. */
  setLanguageParams(code: string, params: JsonObject): this {
    const copy = copyRecord(params, 'setLanguageParams: params');
    return edit(this, ({ languages }) => {
      const at = languages.findIndex(withCode(code));
      if (at < 0) {
        const codes = languages.flatMap((language) => language.code as string);
        const remedy = codes.length > 0 ? suggest(String(code), codes) : 'Call addLanguage first.';
        throw new Error(`setLanguageParams: no language has the code "${code}". ${remedy}`);
      }
      const { params: _, ...language } = languages[at] as JsonObject;
      return { languages: languages.with(at, Object.keys(copy).length > 0 ? { ...language, params: copy } : language) };
    });
  }

  /** A copy of the `params` of the first language with this code. */
  getLanguageParams(code: string): JsonObject | undefined {
    return structuredClone(mergedOf(this).languages.find(withCode(code))?.params as JsonObject | undefined);
  }

  /**
   * Serves `app` under `prefix`, which counts from the server's root. Its routes get no basic auth.
   *
   * Call it before the first request. The agent's own paths come first. On an `AgentServer`, only requests below the
   * agent's route reach it.
   */
  mount(app: MountedApp, prefix = ''): this {
    if (scopeOf(this).kind !== 'base')
      throw new Error(
        'mount is for the agent itself, since its routes outlast a call or a skill. Call it at the start.',
      );
    mountOn(this[PARTS].host, app, prefix);
    return this;
  }
}
