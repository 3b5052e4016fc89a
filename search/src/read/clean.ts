// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
export const CONTROLS = /[\0-\x08\x0e-\x1f\x7f]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours begin with Escape
export const COLOUR_CODES = /\x1b\[[\d;]*m/g;

/** NFC text with `\n` line ends and no invisible debris. Form feeds stay, since they divide pages. */
export function clean(text: string): string {
  return text
    .replace(/\r{0,2}\n|[\r\v\x85\u2028\u2029]/g, '\n')
    .replace(COLOUR_CODES, '')
    .replace(CONTROLS, '')
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/(?<![ \t])[ \t]+(?=\f|$)/gm, '')
    .toWellFormed()
    .normalize('NFC');
}

/** Data copied from a chat or a README comes inside a code fence. */
export function unfence(text: string): string {
  return /^\s*```\w*\n([\s\S]*)\n```\s*$/.exec(text)?.[1] ?? text;
}

export function oneLine(text: string): string {
  return clean(text).replace(/\s+/g, ' ').trim();
}
