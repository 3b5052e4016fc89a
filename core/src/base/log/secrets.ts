import { BLANK } from './named-secrets.ts';

/** Shorter values would blank out ordinary words, and protect nothing. */
const MIN_LENGTH = 4;

/** The password in a URL, after a group that holds what comes before it. */
export const URL_PASSWORD = /(:\/\/[^\s/:@]{0,200}):[^\s/]{1,500}@/g;
const TOKEN_IN_QUERY = /([?&](?:__token|token|__ctx)=)[^\s&"']+/g;

const spellings = (secret: string): Set<string> => new Set([secret, encodeURIComponent(secret.toWellFormed())]);

/** The credentials that an agent holds, so that none reaches its log. */
export class Secrets {
  private readonly holders = new Map<string, number>();

  /** Hides `secret` until the returned function is called. */
  hold(secret: string): () => void {
    const forms = secret.length < MIN_LENGTH ? [] : [...spellings(secret)];
    for (const form of forms) this.holders.set(form, (this.holders.get(form) ?? 0) + 1);
    return () => {
      for (const form of forms.splice(0)) {
        const left = (this.holders.get(form) ?? 1) - 1;
        if (left > 0) this.holders.set(form, left);
        else this.holders.delete(form);
      }
    };
  }

  values(): string[] {
    return [...this.holders.keys()];
  }

  readonly scrub = (text: string): string => {
    let clean = text;
    for (const secret of this.holders.keys()) if (clean.includes(secret)) clean = clean.replaceAll(secret, BLANK);
    if (clean.includes('@')) clean = clean.replace(URL_PASSWORD, `$1:${BLANK}@`);
    return clean.includes('=') ? clean.replace(TOKEN_IN_QUERY, `$1${BLANK}`) : clean;
  };
}
