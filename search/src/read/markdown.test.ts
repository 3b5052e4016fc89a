import { expect, test } from 'vitest';
import { markdown } from './markdown.ts';

test('a padded table reads as a compact one, and other spacing is kept', async () => {
  const { text } = await markdown.read(
    Buffer.from('| Plan  | Price |\n| ----- | ----: |\n| A     | 5     |\n\n    code'),
  );
  expect(text).toBe('| Plan | Price |\n| --- | ---: |\n| A | 5 |\n\n    code');
});
