import { BLANK } from './named-secrets.ts';

/** The password in a store's URL, as written and as the server gets it. Anything that is not a URL has none. */
export function passwordsIn(location: unknown): string[] {
  // An empty host, which means the local socket, is not valid in a URL that has a user.
  const text = typeof location === 'string' ? location.replace('@/', '@localhost/') : '';
  if (!URL.canParse(text)) return [];
  const { password, searchParams } = new URL(text);
  return [password, decodedPart(password), searchParams.get('password') ?? ''].filter(Boolean);
}

/** Decodes a URL's user or password. A `%` that starts no escape stands for itself. */
export function decodedPart(part: string): string {
  return new URLSearchParams(`p=${part.replace(/[+&]/g, encodeURIComponent)}`).get('p') as string;
}

/** Masks the password in a message from a driver or a server. */
export function withoutPassword(message: string, url: string): string {
  return passwordsIn(url).reduce((text, secret) => text.replaceAll(secret, BLANK), message);
}
