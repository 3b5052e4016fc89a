import { decode } from './decode.ts';
import type { Reader } from './reader.ts';

export const text: Reader = {
  extensions: ['txt', 'text', 'rst'],
  read: async (bytes) => ({ ...decode(bytes), format: 'text' }),
};
