import { decode } from './decode.ts';
import type { Reader } from './reader.ts';

export const text: Reader = {
  read: async (bytes) => ({ ...decode(bytes), format: 'text' }),
};
