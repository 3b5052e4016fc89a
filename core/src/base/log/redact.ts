import type { JsonObject } from '../input/check.ts';
import { ONE_NAME } from './digit-runs.ts';
import { BLANK, blankNamedSecrets, isSecretName } from './named-secrets.ts';
import { kindOfNumber, labelBefore, namesAnOrder, redactNumbers } from './personal-numbers.ts';
import { URL_PASSWORD } from './secrets.ts';

const MAX_DEPTH = 64;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const MAY_HOLD_DIGITS = /\d|(?:zero|oh|one|two|three|four|five|six|seven|eight|nine)[ ,-]/i;
const PAN = /(?<![\w/-])(?!order)[a-z]{5}\d{4}[a-z](?![\w-])/gi;

/** An address starts only where a word does, which keeps the search linear. `name@1.2.3` is a package, not an address. */
function withoutEmails(text: string): string {
  return text.replace(
    /(?<![\p{L}\p{M}\d._%+-]|:\/\/)(?:[\p{L}\p{M}\d._%+-]{1,64}')?[\p{L}\p{M}\d._%+-]{1,256}(?:@|%40)(?!\d+\.\d|\dx\.)(?:[\p{L}\p{M}\d-]{1,63}\.){1,8}\p{L}{2,24}/gu,
    '[email]',
  );
}

/** Whether a text is an id or a name that has nothing to hide. */
export function isIdentifier(text: string): boolean {
  return (text.length === 36 && UUID.test(text)) || (text.length <= 256 && ONE_NAME.test(text) && !isPan(text));
}

const isPan = (text: string): boolean => text.length === 10 && text.search(PAN) === 0;

/** `label` is the name of the field that holds the text, which tells an order's number from a phone's. */
export function redactText(text: string, label = ''): string {
  if (text.length < 5 || isIdentifier(text)) return text;
  let clean = text;
  if (text.includes('@') || text.includes('%40')) clean = withoutEmails(clean.replace(URL_PASSWORD, `$1:${BLANK}@`));
  clean = blankNamedSecrets(clean);
  if (!MAY_HOLD_DIGITS.test(clean)) return clean;
  return redactNumbers(clean, label).replace(PAN, (pan, at, all) =>
    namesAnOrder(labelBefore(all, at, label)) ? pan : '[pan]',
  );
}

export function redactNumber<T extends number | bigint>(value: T, label: string): T | string {
  const kind = kindOfNumber(value, label);
  return kind ? `[${kind}]` : value;
}

/** An object of `entries` with secret fields blanked, names redacted, and the other values passed through `walk`. */
export function redactFields(
  entries: [string, unknown][],
  walk: (value: unknown, name: string) => unknown,
): JsonObject {
  const fields: JsonObject = {};
  for (let at = 0; at < entries.length; at++) {
    const [name, value] = entries[at] as [string, unknown];
    // That a password is missing, or that there is one, gives nothing away and helps to find a fault.
    const blanked = isSecretName(name) && typeof value !== 'boolean' && (value ?? '') !== '';
    const clean = blanked ? BLANK : walk(value, name);
    const key = /[\d@]/.test(name) ? redactText(name) : name;
    if (key === '__proto__') Object.defineProperty(fields, key, { value: clean, enumerable: true, writable: true });
    else fields[Object.hasOwn(fields, key) ? `${key} ${at + 1}` : key] = clean;
  }
  return fields;
}

/**
 * A copy of a text or a JSON value without cards, SSNs, phones, emails, Aadhaar and PAN numbers, or fields named like
 * secrets. A number that is taken out becomes a string.
 *
 * They become `[card]`, `[ssn]`, `[phone]`, `[email]`, `[aadhaar]`, `[pan]` and `***`. A card has 13 to 19 digits, as
 * figures or English words, that start as a network's do and pass the Luhn check. A field is secret when its name ends
 * in a word such as `password`, `pin`, `cvv`, `otp`, `token`, `secret` or `api_key`: `newPin` is, and `max_tokens` is
 * not.
 *
 * Dates, times, amounts, UUIDs, IP addresses, versions, URLs and order numbers survive. An order number that looks like
 * a phone number needs a word such as `order` or `invoice` just before it, or as its field's name. One that passes for
 * a card is always taken out.
 *
 * It misses local phone numbers and nine bare digits that nothing names, digits of other scripts, numbers joined to
 * letters or in a URL's path, a phone number as a JSON number in a field of another name, and all but the first word of
 * a password that is not in quotes.
 *
 * @example
 * redact('Order 48213, card 4111 1111 1111 1111'); // 'Order 48213, card [card]'
 */
export function redact(value: string): string;
export function redact(value: readonly unknown[]): unknown[];
export function redact(value: JsonObject): JsonObject;
export function redact(value: unknown): unknown;
export function redact(root: unknown): unknown {
  const parents: unknown[] = [];
  const walk = (given: unknown, label: string): unknown => {
    const { toJSON } = (given ?? {}) as { toJSON?: unknown };
    const value = typeof toJSON === 'function' ? toJSON.call(given) : given;
    if (typeof value === 'string') return redactText(value, label);
    if (typeof value === 'number' || typeof value === 'bigint') return redactNumber(value, label);
    if (typeof value !== 'object' || value === null) return value;
    if (parents.length >= MAX_DEPTH || parents.includes(value)) return '…';
    parents.push(value);
    const copy = Array.isArray(value)
      ? value.map((item) => walk(item, label))
      : redactFields(Object.entries(value), walk);
    parents.pop();
    return copy;
  };
  return walk(root, '');
}
