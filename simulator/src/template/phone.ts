import { createRequire } from 'node:module';

const STYLES = { national: 'NATIONAL', international: 'INTERNATIONAL', rfc3966: 'RFC3966', e164: 'E.164' } as const;

type Library = typeof import('libphonenumber-js');

export type PhoneStyle = keyof typeof STYLES;

/** A number in one of the platform's styles. With a separator, that alone stands between its groups of digits. */
export function formatPhone(text: string, style: PhoneStyle = 'national', separator?: string): string {
  // Few templates need it, and expansion is synchronous.
  const { parsePhoneNumberFromString } = createRequire(import.meta.url)('libphonenumber-js') as Library;
  const number = parsePhoneNumberFromString(text, 'US');
  if (!number?.isPossible()) return 'INVALID NUMBER';
  const groups = (formatted: string): string[] => formatted.match(/\+?\d+/g) ?? [];
  // The library leaves out the hyphens that the RFC's examples have.
  if (style === 'rfc3966') return `tel:${groups(number.formatInternational()).join(separator ?? '-')}`;
  const formatted = number.format(STYLES[style]);
  return separator === undefined ? formatted : groups(formatted).join(separator);
}
