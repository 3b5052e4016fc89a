import { inflateSync } from 'node:zlib';
import { getDocumentProxy } from 'unpdf';
import { clean } from './clean.ts';
import { MAX_UNPACKED_MB, MB, textBudget, unpacksTooLarge } from './limits.ts';
import { type Reader, Refusal } from './reader.ts';

type Page = Awaited<ReturnType<Awaited<ReturnType<typeof getDocumentProxy>>['getPage']>>;

/** Lines further apart than this many times their height belong to different paragraphs. */
const PARAGRAPH_GAP = 1.7;

/** PDF.js inflates without a limit, so the streams are measured first. It never inflates a picture to find text. */
function checkUnpackedSize(bytes: Buffer): void {
  let room = MAX_UNPACKED_MB * MB;
  const source = bytes.toString('latin1');
  for (const { index, 0: keyword } of source.matchAll(/>>\s{0,9}stream\r?\n?/g)) {
    const before = source.slice(Math.max(0, index - 1000), index);
    if (/\/Subtype\s*\/Image/.test(before.slice(before.lastIndexOf(' obj') + 1))) continue;
    try {
      room -= inflateSync(bytes.subarray(index + keyword.length), { maxOutputLength: Math.max(1, room) }).length;
    } catch (error) {
      // Any other failure means that the stream is stored in another way.
      if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw unpacksTooLarge();
    }
  }
}

async function textOf(page: Page): Promise<string> {
  let text = '';
  let last: { y: number; height: number } | undefined;
  let lineEnded = false;
  for (const item of (await page.getTextContent()).items) {
    if (!('str' in item)) continue;
    if (item.str.trim()) {
      const y: number = item.transform[5];
      const drop = last ? Math.abs(last.y - y) / (Math.max(last.height, item.height) || 1) : 0;
      if (lineEnded || drop > 1) text += drop > PARAGRAPH_GAP ? '\n\n' : '\n';
      [last, lineEnded] = [{ y, height: item.height }, false];
    }
    text += item.str;
    lineEnded ||= item.hasEOL;
  }
  page.cleanup();
  return clean(text.replace(/\u00ad *\n/g, '').replaceAll('\f', '\n')).trim();
}

/** Joins words that were broken at a line's end. The hyphen stays if the document has it elsewhere too. */
function mendHyphens(text: string): string {
  const compounds = new Set(text.toLowerCase().match(/(?<!\p{L})\p{L}+-\p{L}+/gu));
  return text.replace(/(?<!\p{L})(\p{L}+)-\n(\p{Ll}+)/gu, (_, head, tail) =>
    compounds.has(`${head}-${tail}`.toLowerCase()) ? `${head}-${tail}` : head + tail,
  );
}

export const pdf: Reader = {
  async read(bytes) {
    checkUnpackedSize(bytes);
    const file = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 }).catch((error: Error) => {
      if (error.name !== 'PasswordException') throw error;
      throw new Refusal('it is encrypted, and needs a password to open. Save a copy without one.');
    });
    const spend = textBudget();
    const pages: string[] = [];
    try {
      for (let number = 1; number <= file.numPages; number++)
        pages.push(spend(await textOf(await file.getPage(number))));
    } finally {
      await file.loadingTask.destroy();
    }
    const bare = pages.flatMap((text, at) => (text ? [] : at + 1));
    if (bare.length === pages.length) {
      throw new Refusal('it has no text layer, as when its pages are scanned images. Run it through OCR first.');
    }
    const listed = bare.slice(0, 10).join(', ') + (bare.length > 10 ? ` and ${bare.length - 10} more` : '');
    return {
      text: mendHyphens(pages.join('\n\f')),
      format: 'pages',
      caveat: listed ? `there is no text on page ${listed}. If that is a scan, run the file through OCR.` : undefined,
    };
  },
};
