import { createRequire } from 'node:module';
import type pino from 'pino';

/** Writes one structured line per event. Pass an `Error` as the `err` field to keep its stack. */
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

export interface LoggerOptions {
  /** Drops every line, whatever the environment says. */
  silent?: boolean | undefined;
  /** Rewrites each finished line; used to take credentials out. */
  scrub?: (line: string) => string;
}

function readLevel(): Level {
  const name = process.env.SIGNALWIRE_LOG_LEVEL?.trim().toLowerCase() || 'info';
  if (!Object.hasOwn(LEVEL_NAMES, name)) {
    throw new Error(`SIGNALWIRE_LOG_LEVEL is "${name}": use one of ${LEVELS.join(', ')}.`);
  }
  return LEVEL_NAMES[name] as Level;
}

function readStream(): NodeJS.WriteStream | undefined {
  const mode = process.env.SIGNALWIRE_LOG_MODE?.trim().toLowerCase() || 'auto';
  if (mode === 'off') return undefined;
  if (mode === 'stderr') return process.stderr;
  if (mode !== 'auto' && mode !== 'default') {
    throw new Error(`SIGNALWIRE_LOG_MODE is "${mode}": use one of auto, default, stderr, off.`);
  }
  // Under CGI, standard output is the HTTP response.
  return process.env.GATEWAY_INTERFACE ? process.stderr : process.stdout;
}

function readFormat(stream: NodeJS.WriteStream): 'json' | 'text' {
  const format = process.env.SIGNALWIRE_LOG_FORMAT?.trim().toLowerCase() || (stream.isTTY ? 'text' : 'json');
  if (format === 'json' || format === 'text') return format;
  if (format === 'console') return 'text';
  throw new Error(`SIGNALWIRE_LOG_FORMAT is "${format}": use json or text.`);
}

function asText(line: string): string {
  const { time, level, name, msg, err, ...fields } = JSON.parse(line);
  const pairs = Object.entries(fields).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const cause = err === undefined ? '' : `\n  ${String(err?.stack ?? JSON.stringify(err)).replaceAll('\n', '\n  ')}`;
  return `${time.slice(11, 19)} ${level.toUpperCase().padEnd(5)} ${name}: ${msg}${pairs.join('')}${cause}\n`;
}

const ignore = (): void => {};

/** A logger that follows `SIGNALWIRE_LOG_LEVEL`, `SIGNALWIRE_LOG_MODE` and `SIGNALWIRE_LOG_FORMAT`. */
export function createLogger(name: string, { silent, scrub }: LoggerOptions = {}): Logger {
  const stream = silent ? undefined : readStream();
  if (!stream) return { debug: ignore, info: ignore, warn: ignore, error: ignore };
  const threshold = LEVELS.indexOf(readLevel());
  const format = readFormat(stream);

  const write = (line: string): void => {
    const clean = scrub ? scrub(line) : line;
    stream.write(format === 'text' ? asText(clean) : clean);
  };
  // pino loads with the first line, so a process that logs nothing never pays for it.
  let writer: pino.Logger | undefined;
  const open = (): pino.Logger => {
    const create: typeof pino = createRequire(import.meta.url)('pino');
    const formatters = { level: (level: string) => ({ level }) };
    return create(
      { level: 'debug', base: { name }, timestamp: create.stdTimeFunctions.isoTime, formatters },
      { write },
    );
  };
  const at = (level: Level): Logger[Level] =>
    LEVELS.indexOf(level) < threshold
      ? ignore
      : (message, fields = {}) => {
          writer ??= open();
          writer[level](fields, message);
        };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
