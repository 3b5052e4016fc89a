import { isRecord, type JsonObject, jsonIn } from '../base/input/check.ts';

/**
 * How a skill marks a one-time code, so that any instance takes it out of reports and debug events: the text that holds
 * it has this tag, and the tool that gets it as `code` has a name that ends so.
 */
export const ONE_TIME_CODE = { smsTag: 'swaigkit-one-time-code', toolSuffix: 'verification_code' } as const;
const { smsTag, toolSuffix } = ONE_TIME_CODE;

/** A script sets this variable for as long as `prompt_value` holds a secret. */
export const KEYED_SECRET_VAR = 'swaigkit_keyed_secret';

/** A caller who hangs up in the midst of such a script leaves its variables set, and the platform may send them. */
export function dropKeyedSecret(vars: JsonObject): void {
  if (KEYED_SECRET_VAR in vars) delete vars.prompt_value;
}

const HIDDEN = '[code]';
const MAX_CODES = 100;
/** In each language that a code can be read in. */
const DIGITS = [
  'zero|oh|o|cero|zéro|null',
  'one|uno|un|eins',
  'two|dos|deux|zwei|zwo',
  'three|tres|trois|drei',
  'four|cuatro|quatre|vier',
  'five|cinco|cinq|fünf',
  'six|seis|sechs',
  'seven|siete|sept|sieben',
  'eight|ocho|huit|acht',
  'nine|nueve|neuf|neun',
];
const NUMBER_PARTS = `zero|cero|zéro|null|teen|ty|enta|eint|vingt|ante|zehn|zig|ßig|${DIGITS.slice(1).join('|')}`;
const LOOKS_LIKE_A_CODE = new RegExp(`^(?=.*(?:\\d|${NUMBER_PARTS})).{6,200}$`, 'i');

/** Every object and list within `root`. A stack of its own copes with any depth. */
function* holders(root: unknown): Generator<JsonObject> {
  for (const stack = [root]; stack.length > 0; ) {
    const next = stack.pop();
    if (typeof next !== 'object' || next === null) continue;
    yield next as JsonObject;
    for (const value of Object.values(next)) stack.push(value);
  }
}

const runsOfDigits = (text: unknown): string[] => String(text).match(/(?<!\d)\d{6,10}(?!\d)/g) ?? [];

/** What a call of the tool gave as the code. The platform sends arguments both parsed and as JSON text. */
function* guessesIn(call: unknown): Generator<string> {
  for (const holder of holders(call)) {
    for (const value of [holder, ...Object.values(holder)]) {
      const args = typeof value === 'string' && value.includes('"code"') ? jsonIn(value) : value;
      if (isRecord(args) && LOOKS_LIKE_A_CODE.test(String(args.code))) yield String(args.code);
    }
  }
}

function* codesIn(message: unknown): Generator<string> {
  for (const holder of holders(message)) {
    if (Array.isArray(holder.tags) && holder.tags.includes(smsTag)) yield* runsOfDigits(holder.body);
    for (const value of Object.values(holder)) {
      if (typeof value !== 'string' || value === smsTag) continue;
      if (value.endsWith(toolSuffix)) yield* guessesIn(holder);
      else if (value.includes(smsTag) || value.includes(`${toolSuffix}"`)) {
        // A reply may be echoed as JSON text, and that may be cut short.
        const inner = jsonIn(value);
        yield* typeof inner === 'object' ? codesIn(inner) : runsOfDigits(value);
      }
    }
  }
}

/** Matches a code as it is written, and as a transcript has it: in words, or with pauses. */
function patternOf(code: string): string {
  const bare = code.replace(/[\s,.-]/g, '');
  if (!/^\d+$/.test(bare)) return code.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return [...bare].map((digit) => `(?:${digit}|${DIGITS[Number(digit)]})`).join('[\\s,.-]{0,3}');
}

/** Takes the one-time codes and keyed secrets that a report or a debug message shows out of all its parts, in place. */
export function scrubCodes(message: JsonObject): void {
  for (const holder of holders(message)) dropKeyedSecret(holder);
  const codes = new Set(codesIn(message));
  if (codes.size === 0) return;
  // The shortest are kept, so that long guesses cannot crowd out the codes that were sent.
  const kept = [...codes].sort((a, b) => a.length - b.length).slice(0, MAX_CODES);
  const pattern = new RegExp(`(?<!\\d)(?:${kept.reverse().map(patternOf).join('|')})(?!\\d)`, 'gi');
  for (const holder of holders(message)) {
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value === 'string') holder[key] = value.replace(pattern, HIDDEN);
      else if (key === 'code' && typeof value === 'number' && codes.has(String(value))) holder[key] = HIDDEN;
    }
  }
}
