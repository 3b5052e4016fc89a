import { isSecretName } from './named-secrets.ts';
import { isIdentifier, redactNumber } from './redact.ts';

/** The keys of the line itself, which come first and win. */
const OWN_KEYS = { level: undefined, time: undefined, name: undefined, msg: undefined };
const MAX_KEYS = 1000;

/** Writes the fields of log lines as the members of a JSON object, each after a comma. */
export class JsonFields {
  /** What goes before the value of each field seen so far; empty where its name needs a closer look. */
  private readonly leads = new Map<string, string>();

  /** Of fields that have been made loggable. */
  any(fields: Record<string, unknown>): string {
    const members = JSON.stringify({ ...fields, ...OWN_KEYS });
    return members === '{}' ? '' : `,${members.slice(1, -1)}`;
  }

  /** The line of every request holds only ids, names and counts, which need no copy. Undefined for any other. */
  routine(fields: Record<string, unknown>, scrub: (text: string) => string): string | undefined {
    let members = '';
    for (const key in fields) {
      const lead = this.leads.get(key) ?? this.leadOf(key);
      const value = fields[key];
      if (!lead) return undefined;
      if (typeof value === 'string' && isIdentifier(value) && scrub(value) === value) members += `${lead}"${value}"`;
      else if (Number.isInteger(value) && redactNumber(value as number, key) === value) members += lead + value;
      else return undefined;
    }
    return members;
  }

  private leadOf(key: string): string {
    const lead =
      /^[a-z][a-z_]{0,63}$/i.test(key) && !isSecretName(key) && !Object.hasOwn(OWN_KEYS, key) ? `,"${key}":` : '';
    if (this.leads.size < MAX_KEYS) this.leads.set(key, lead);
    return lead;
  }
}
