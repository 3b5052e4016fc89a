import { get } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AgentBase } from '../agent/agent-base.ts';

test("a server answers while the user's test fakes its timers", async () => {
  const { url, close } = await new AgentBase({ name: 'desk' }).serve({ host: '127.0.0.1', port: 0 });
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers() && close());
  expect(await new Promise((resolve) => get(url, (reply) => resolve(reply.resume().statusCode)))).toBe(401);
});
