import type { SearchResult } from './results.ts';

const MARKDOWN_FILE = /\.(?:md|mdx|markdown)$/i;
/** Fenced code is matched so as to be passed over, since `#` starts a comment there. */
const FENCE_OR_MARKS = /^(`{3,}|~{3,})[\s\S]*?(?:^\1|(?![\s\S]))|^#{1,6} /gm;

/** A result's text as it is to be spoken from: without the `#` marks that an index keeps before Markdown's headings. */
export function passageText({ content, metadata }: SearchResult): string {
  if (!MARKDOWN_FILE.test(metadata.filename)) return content.trim();
  return content.replace(FENCE_OR_MARKS, (match, fence) => (fence ? match : '')).trim();
}
