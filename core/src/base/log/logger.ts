import { isPlain, isRecord } from '../input/check.ts';
import { envText } from '../input/env.ts';
import { Lru } from '../lru.ts';
import { JsonFields } from './json-fields.ts';
import { loggable } from './loggable.ts';
import { Outlet } from './outlet.ts';
import { redactText } from './redact.ts';

/** Writes one structured, redacted line per event. Pass an `Error` as the `err` field to keep its stack. */
export interface Logger {
  debug(message: string, fields?: Record<string, unknown>): void;
  info(message: string, fields?: Record<string, unknown>): void;
  warn(message: string, fields?: Record<string, unknown>): void;
  error(message: string, fields?: Record<string, unknown>): void;
}

const LEVELS = ['debug', 'info', 'warn', 'error'] as const;
type Level = (typeof LEVELS)[number];

const LEVEL_NAMES: Record<string, Level> = {
  debug: 'debug',
  info: 'info',
  warn: 'warn',
  warning: 'warn',
  error: 'error',
  critical: 'error',
};

interface LoggerOptions {
  /** Drops every line, whatever the environment says. */
  silent?: boolean | undefined;
  /** Rewrites each string before it is written; used to take credentials out. */
  scrub?: (text: string) => string;
  /** Leaves messages unredacted, for the one that shows a generated password. */
  verbatim?: boolean;
}

function readLevel(): Level {
  const name = envText('SIGNALWIRE_LOG_LEVEL')?.toLowerCase() ?? 'info';
  if (!Object.hasOwn(LEVEL_NAMES, name)) {
    throw new Error(`SIGNALWIRE_LOG_LEVEL is "${name}": use one of ${LEVELS.join(', ')}.`);
  }
  return LEVEL_NAMES[name] as Level;
}

function readStream(): NodeJS.WriteStream | undefined {
  const mode = envText('SIGNALWIRE_LOG_MODE')?.toLowerCase() ?? 'auto';
  if (mode === 'off') return undefined;
  if (mode === 'stderr') return process.stderr;
  if (mode !== 'auto' && mode !== 'default') {
    throw new Error(`SIGNALWIRE_LOG_MODE is "${mode}": use one of auto, default, stderr, off.`);
  }
  // Under CGI, standard output is the HTTP response.
  return process.env.GATEWAY_INTERFACE ? process.stderr : process.stdout;
}

function readFormat(stream: NodeJS.WriteStream): 'json' | 'text' {
  const format = envText('SIGNALWIRE_LOG_FORMAT')?.toLowerCase() ?? (stream.isTTY ? 'text' : 'json');
  if (format === 'json' || format === 'text') return format;
  if (format === 'console') return 'text';
  throw new Error(`SIGNALWIRE_LOG_FORMAT is "${format}": use json or text.`);
}

function asText(head: string, { err, ...fields }: Record<string, unknown>): string {
  const pairs = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const cause = err === undefined ? '' : `\n${(err as Error | null)?.stack ?? JSON.stringify(err)}`;
  const text = `${head}${pairs.join('')}${cause}`;
  // Continuation lines are indented and control codes dropped, so logged text can neither forge a line nor drive a terminal.
  return `${text.replace(/[^\P{Cc}\n]/gu, ' ').replaceAll('\n', '\n  ')}\n`;
}

/** Gives the time as ISO text. Writing that costs as much as the rest of a line, and many lines share a millisecond. */
function timeTeller(): () => string {
  let at = Number.NaN;
  let text = '';
  return () => {
    const now = Date.now();
    if (now !== at) [at, text] = [now, new Date(now).toISOString()];
    return text;
  };
}

const DROPPED = 'log lines were dropped, because nothing was reading the log';

const ignore = (): void => {};

/** A logger that follows `SIGNALWIRE_LOG_LEVEL`, `SIGNALWIRE_LOG_MODE` and `SIGNALWIRE_LOG_FORMAT`. */
export function createLogger(name: string, { silent, verbatim, scrub = (text) => text }: LoggerOptions = {}): Logger {
  const stream = silent ? undefined : readStream();
  if (!stream) return { debug: ignore, info: ignore, warn: ignore, error: ignore };
  const threshold = LEVELS.indexOf(readLevel());
  const format = readFormat(stream);
  const now = timeTeller();
  const json = new JsonFields();
  const recent = new Lru<string, string>(64);

  const shown = (text: string): string => (verbatim ? text : redactText(text));
  const namedJson = (text: string): string => `","name":${JSON.stringify(name)},"msg":${JSON.stringify(shown(text))}`;
  const fieldsOf = (given: unknown): Record<string, unknown> => {
    const fields = loggable(given instanceof Error ? { err: given } : (given ?? {}), scrub);
    return isRecord(fields) ? fields : { details: fields };
  };
  const lineOf = (level: Level, text: string, given: unknown): string => {
    if (format === 'text')
      return asText(`${now().slice(11, 19)} ${level.toUpperCase().padEnd(5)} ${name}: ${shown(text)}`, fieldsOf(given));
    // Most messages are a few fixed words, written again and again.
    const named = text.length <= 32 ? recent.obtain(text, () => namedJson(text)) : namedJson(text);
    const members = (isPlain(given) ? json.routine(given, scrub) : undefined) ?? json.any(fieldsOf(given));
    return `{"level":"${level}","time":"${now()}${named}${members}}\n`;
  };
  const outlet = Outlet.of(stream, (lines) => lineOf('error', DROPPED, { lines }));
  const at = (level: Level): Logger[Level] =>
    LEVELS.indexOf(level) < threshold
      ? ignore
      : (message, fields) =>
          outlet.write(lineOf(level, scrub(String(message)), fields), level === 'info' || level === 'debug');
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

/** A logger that adds `context` to every line of `parent`. */
export function withFields(parent: Logger, context: Record<string, unknown>): Logger {
  const at =
    (level: Level): Logger[Level] =>
    (message, fields) =>
      parent[level](message, { ...context, ...fields });
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
