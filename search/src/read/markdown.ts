import { decode } from './decode.ts';
import type { Reader } from './reader.ts';

/** Formatters pad tables to line them up, and each dash of that padding would cost the model a token. */
function unpadTables(text: string): string {
  return text.replace(/^\|.*\|$/gm, (row) => row.replace(/ {2,}/g, ' ').replace(/-{4,}/g, '---'));
}

export const markdown: Reader = {
  async read(bytes) {
    const { text, caveat } = decode(bytes);
    return { text: unpadTables(text), format: 'markdown', caveat };
  },
};
