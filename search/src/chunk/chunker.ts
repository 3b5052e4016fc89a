import type { Document } from '../read/reader.ts';
import type { Measure } from './fit.ts';
import type { Chunking } from './settings.ts';

/** A stretch of a document's text, as string offsets. */
export interface Span {
  start: number;
  end: number;
}

export interface CodeBlock extends Span {
  language: string;
}

export interface Passage extends Span {
  /** The headings that the passage stands under, outermost first. */
  headings: string[];
  /** Its label in results, in place of the headings. */
  section?: string | undefined;
  tags?: string[] | undefined;
  metadata?: Record<string, unknown> | undefined;
  /** Blocks to keep whole where they fit, and to describe in each chunk's metadata. */
  code?: CodeBlock[] | undefined;
}

interface ChunkerContext extends Chunking {
  measure: Measure;
  embed(texts: string[]): Promise<Float32Array[]>;
}

/** Decides where a document divides. Passages cover all of its text and may be of any length: `fit` cuts long ones. */
export type Chunker = (document: Document, context: ChunkerContext) => Passage[] | Promise<Passage[]>;
