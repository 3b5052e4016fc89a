import { z } from '@swaigkit/core';
import { expect, test } from 'vitest';
import { askService } from './ask-service.ts';

test.each([
  [404, undefined, /^The status is not one of success/],
  [200, undefined, /^The reply was not the documented JSON: .*expected array/],
  [200, [{ state: 'sent' }], /^The reply was not the documented JSON: 0\.quota: .*expected string/],
  [400, { error: 'No such shop' }, /No such shop/],
])('the log says what was wrong with a reply of %i and %j', async (status, body, cause) => {
  const logged = [];
  const skill = {
    kit: { http: { request: async () => ({ status, ok: status === 200, json: () => body }) } },
    logger: { error: (_, fields) => logged.push(fields) },
  };
  const service = { name: 'shop', signs: { quota: /quota/ } };
  const schema = z.array(z.object({ quota: z.string() }));
  expect(await askService(skill, service, { base: 'https://shop.example', path: '/' }, schema)).toMatch(/shop failed/);
  expect(logged).toEqual([{ status, cause: expect.stringMatching(cause) }]);
});
