import type { Document } from '../read/reader.ts';
import type { Chunker } from './chunker.ts';
import { fit, type Measure } from './fit.ts';
import { lineAt, lineStarts } from './lines.ts';
import { markdown } from './markdown.ts';
import { plain } from './plain.ts';

export interface Chunk {
  content: string;
  /** What is embedded and matched: the content under as many of its headings as fit. */
  searchText: string;
  section: string | null;
  startLine: number;
  endLine: number;
  method: string;
  /** Those that a file of prepared chunks gives this one. */
  tags?: string[] | undefined;
  metadata?: Record<string, unknown> | undefined;
}

const CHUNKERS: Record<Document['format'], Chunker> = { markdown, text: plain };
const MAX_HEADING_SHARE = 0.25;

function headingLine(headings: string[], measure: Measure): string {
  const lines = headings.map((_, from) => `${headings.slice(from).join(' > ')}\n`);
  return lines.find((line) => measure(line) <= MAX_HEADING_SHARE) ?? '';
}

/** Every character of the document but white space lands in a chunk, and no `searchText` measures over 1. */
export function* chunkDocument(document: Document, measure: Measure): Generator<Chunk> {
  const { text } = document;
  const chunker = CHUNKERS[document.format];
  const starts = lineStarts(text);
  for (const passage of chunker.split(document)) {
    const context = headingLine(passage.headings, measure);
    for (const { start, end } of fit(text, passage, (part) => measure(part.trim()), 1 - measure(context))) {
      const raw = text.slice(start, end);
      const content = raw.trim();
      if (!content) continue;
      const offset = start + raw.length - raw.trimStart().length;
      yield {
        content,
        searchText: context + content,
        section: passage.headings.join(' > ') || null,
        startLine: lineAt(starts, offset),
        endLine: lineAt(starts, offset + content.length - 1),
        method: chunker.name,
      };
    }
  }
}
