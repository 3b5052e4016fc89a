import { type JsonObject, needBoolean, needKeys, needNumber, needText, optional } from '../base/input/check.ts';

/**
 * How often a tool may be called in one window. A repeated delivery counts again. A window starts with its first call.
 * Nothing is limited by network address, because all calls come from the platform's few.
 */
export interface RateLimit {
  /** By one calling number, over all its calls. A withheld number counts by call. */
  perCaller?: number | undefined;
  /** By all callers together. */
  perTool?: number | undefined;
  /** Default 60. */
  windowSecs?: number | undefined;
  /**
   * Names the key of `context.query` that tells tenants apart. Each tenant then has counts of its own. Calls without
   * that key share theirs. Where a header or the dialled number names the tenant, put it in the query with
   * `addSwaigQueryParams` in dynamic config.
   */
  tenantParam?: string | undefined;
}

/** What the agent enforces about a tool. None of it goes into the document. */
export interface ToolRules {
  readonly secure: boolean;
  readonly timeoutSecs?: number | undefined;
  readonly sensitive?: boolean | undefined;
  readonly requireVerifiedCaller?: boolean | undefined;
  readonly requireConfirmation?: boolean | undefined;
  readonly rateLimit?: RateLimit | false | undefined;
}

/** Rules that only hold where this agent runs the tool, and knows whose call it is. */
const GUARDS = ['sensitive', 'requireVerifiedCaller', 'requireConfirmation', 'rateLimit'] as const;
export const RULE_KEYS = ['secure', 'timeoutSecs', ...GUARDS] as const;

/** The first guard that the rules set, if any. */
export const guardOf = (rules: ToolRules): string | undefined => GUARDS.find((key) => rules[key]);

export function parseRateLimit(given: unknown, what: string): RateLimit | false {
  if (given === false) return false;
  const spelt = needKeys(
    given as JsonObject,
    ['perCaller', 'perTool', 'windowSecs', 'tenantParam', 'per_caller', 'per_tool', 'window_secs', 'tenant_param'],
    what,
  );
  const {
    per_caller,
    per_tool,
    window_secs,
    tenant_param,
    tenantParam = tenant_param,
    perCaller = per_caller,
    perTool = per_tool,
    windowSecs = window_secs,
  } = spelt;
  if (perCaller === undefined && perTool === undefined) throw new TypeError(`${what} needs perCaller or perTool.`);
  const count = (value: unknown, name: string): number => needNumber(value, name, 1);
  return {
    perCaller: optional(perCaller, count, `${what}.perCaller`),
    perTool: optional(perTool, count, `${what}.perTool`),
    windowSecs: optional(windowSecs, count, `${what}.windowSecs`),
    tenantParam: optional(tenantParam, needText, `${what}.tenantParam`),
  };
}

/** Checks the rules that `given` sets, and keeps the others as they are in `rules`. */
export function parseRules(given: JsonObject, what: string, rules: ToolRules = { secure: true }): ToolRules {
  const seconds = (value: unknown, name: string): number => needNumber(value, name, 0.001, 3600);
  const flag = (key: 'sensitive' | 'requireVerifiedCaller' | 'requireConfirmation'): boolean | undefined =>
    optional(given[key], needBoolean, `${what}: ${key}`) ?? rules[key];
  return {
    secure: optional(given.secure, needBoolean, `${what}: secure`) ?? rules.secure,
    timeoutSecs: optional(given.timeoutSecs, seconds, `${what}: timeoutSecs`) ?? rules.timeoutSecs,
    sensitive: flag('sensitive'),
    requireVerifiedCaller: flag('requireVerifiedCaller'),
    requireConfirmation: flag('requireConfirmation'),
    rateLimit: optional(given.rateLimit, parseRateLimit, `${what}: rateLimit`) ?? rules.rateLimit,
  };
}

/** Whether a call's id must be beyond doubt, because what the tool allows depends on it. */
export const needsOwnCall = ({ sensitive, requireVerifiedCaller, requireConfirmation }: ToolRules): boolean =>
  Boolean(sensitive || requireVerifiedCaller || requireConfirmation);
