const MAX_JSON_DEPTH = 64;
/** Parsed, each takes up to a hundred times the bytes that it had as text. */
export const MAX_JSON_VALUES = 250_000;

const [QUOTE, BACKSLASH, COMMA] = [0x22, 0x5c, 0x2c];

function hasMoreThan(most: number, text: string, mark: string): boolean {
  let at = -1;
  for (let count = 0; count <= most; count++) {
    at = text.indexOf(mark, at + 1);
    if (at < 0) return false;
  }
  return true;
}

/** Says which limit JSON text passes, if any, without parsing it. Code that walks a deeper value would overflow the stack. */
export function jsonExcess(text: string): string | undefined {
  const half = MAX_JSON_DEPTH / 2;
  if (text.length < MAX_JSON_VALUES && !hasMoreThan(half, text, '{') && !hasMoreThan(half, text, '[')) return undefined;
  let depth = 0;
  let values = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) quoted = !quoted;
    else if (quoted) at += code === BACKSLASH ? 1 : 0;
    // The two kinds of bracket differ in this one bit.
    else if ((code | 0x20) === 0x7d) depth--;
    else if ((code | 0x20) === 0x7b && ++depth > MAX_JSON_DEPTH) return `is nested more than ${MAX_JSON_DEPTH} deep`;
    else if ((code === COMMA || (code | 0x20) === 0x7b) && ++values > MAX_JSON_VALUES)
      return `has more than ${MAX_JSON_VALUES} values`;
  }
  return undefined;
}
