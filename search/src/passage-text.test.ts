import { expect, test } from 'vitest';
import { passageText } from './index.ts';

test.each([
  ['a.md', '# Fees\nRoom #4.\n\n### Late\nFive.', 'Fees\nRoom #4.\n\nLate\nFive.'],
  ['a.MDX', '## Run\n```sh\n# as root\n```\n## Then', 'Run\n```sh\n# as root\n```\nThen'],
  ['a.md', '~~~\n# cut off', '~~~\n# cut off'],
  ['a.txt', '# of guests: 4', '# of guests: 4'],
])('only a Markdown heading loses its marks: %s %j', (filename, content, text) => {
  expect(passageText({ content, score: 1, metadata: { filename, section: null, tags: [] } })).toBe(text);
});
