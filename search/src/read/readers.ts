import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { markdown } from './markdown.ts';
import type { Document, Reader } from './reader.ts';
import { text } from './text.ts';

const READERS: readonly Reader[] = [markdown, text];
const MAX_FILE_MB = 50;

export const FILE_TYPES: readonly string[] = READERS.flatMap((reader) => reader.extensions);

export function fileType(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

/** Throws the reason why the file cannot be read. */
export async function readDocument(path: string): Promise<Document> {
  const reader = READERS.find(({ extensions }) => extensions.includes(fileType(path)));
  if (!reader) throw new Error(`its type is not supported. Save it as one of: ${FILE_TYPES.join(', ')}.`);
  if ((await stat(path)).size > MAX_FILE_MB * 2 ** 20) {
    throw new Error(`it is larger than ${MAX_FILE_MB} MB. Split it into smaller files.`);
  }
  const document = await reader.read(await readFile(path));
  if (!document.text.trim()) throw new Error('it holds no text.');
  return document;
}
