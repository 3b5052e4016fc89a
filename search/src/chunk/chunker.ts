import type { Document } from '../read/reader.ts';

/** A stretch of a document's text, as string offsets. */
export interface Span {
  start: number;
  end: number;
}

export interface Passage extends Span {
  /** The headings that the passage stands under, outermost first. */
  headings: string[];
}

/** Decides where a document divides. Passages cover all of its text and may be of any length: `fit` cuts long ones. */
export interface Chunker {
  name: string;
  split(document: Document): Passage[];
}
