import type { Reader } from '../reader.ts';

/**
 * Listed apart, so that a bundled agent which reads FAQs from these does not take in every reader.
 *
 * Known gaps: a shaded cell is no hint of a header in DOC or RTF. Formatting that Word's "fast save" added to a DOC
 * file is missed. An RTF list has numbers only if the file spells them out. Outside ODT, notes are numbered from 1
 * (endnotes from i), whatever the file shows.
 */
export const WORD_READERS = {
  docx: async (): Promise<Reader> => (await import('./docx.ts')).docx,
  doc: async (): Promise<Reader> => (await import('./doc.ts')).doc,
  odt: async (): Promise<Reader> => (await import('./odf.ts')).odt,
  rtf: async (): Promise<Reader> => (await import('./rtf.ts')).rtf,
};
