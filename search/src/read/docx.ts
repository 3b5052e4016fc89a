import mammoth from 'mammoth';
import { htmlBlocks } from './html-blocks.ts';
import { MAX_UNPACKED_DOCX_MB } from './limits.ts';
import { linksOf, mainPart, type Parts, unpack, walk } from './office.ts';
import { fromBlocks } from './outline.ts';
import type { Reader } from './reader.ts';

const NOTE_BACK_LINK = /<a href="#(?:foot|end)note-ref-[^"]*">↑<\/a>/g;

/** Headers and footers, which mammoth leaves out, often hold the address and the phone number. */
function margins(parts: Parts): string[] {
  const links = linksOf(parts, mainPart(parts, 'word'));
  const lines = new Set<string>();
  let line = '';
  for (const path of [...links.ofKind('header'), ...links.ofKind('footer')]) {
    walk(parts, path, {
      close(tag, text) {
        if (tag === 't') line += text;
        if (tag === 'tab' || tag === 'br') line += ' ';
        if (tag !== 'p') return;
        lines.add(line);
        line = '';
      },
    });
  }
  return [...lines];
}

export const docx: Reader = {
  async read(bytes) {
    const parts = await unpack(bytes, MAX_UNPACKED_DOCX_MB);
    const around = margins(parts).map((text) => ({ text }));
    // mammoth takes an opened archive as `file`, which its types omit. It so sees only what was counted.
    const file = { exists: (path: string) => parts.has(path), read: async (path: string) => parts.get(path) };
    const { value } = await mammoth.convertToHtml({ file } as never, {
      styleMap: ["p[style-name='Title'] => h1:fresh"],
      includeEmbeddedStyleMap: false,
      convertImage: mammoth.images.imgElement(async () => ({ src: '' })),
    });
    return fromBlocks([...around, ...htmlBlocks(value.replace(NOTE_BACK_LINK, ''))]);
  },
};
