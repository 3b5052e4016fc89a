import { decode } from './decode.ts';
import type { Reader } from './reader.ts';

export const markdown: Reader = {
  extensions: ['md', 'markdown', 'mdx'],
  read: async (bytes) => ({ ...decode(bytes), format: 'markdown' }),
};
