import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dial, eventually, startInstance, surveysIn, temporaryFolder } from '#support/instances';
import { standIn } from '#support/loopback';
import { runNode } from '#support/process';
import { freePort, postgresServer, redisServer, testWithServers } from '#support/servers';

const tlsPort = await freePort();
const postgres = postgresServer();
const redis = redisServer((folder) => {
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'ed25519', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'ignore',
  });
  return ['--tls-port', tlsPort, '--tls-key-file', key, '--tls-cert-file', cert, '--tls-auth-clients', 'no'];
});
const withServers = testWithServers();

const RUN = ['dist/swaigkit.js', 'run', 'examples/deploy/agent.yaml', '--host', '127.0.0.1'];
const CALLS = Array.from({ length: 200 }, (_, n) => ({
  callId: `call-${n}`,
  answers: { overall: (n % 5) + 1, on_time: n % 2 ? 'yes' : 'no', comments: `Parcel ${n} was damp` },
}));

/** It sends each request to the next instance, alive or not. */
async function roundRobin(instances) {
  let turn = 0;
  const { url } = await standIn(async ({ url: { pathname, search }, method, headers: { authorization }, body }) => {
    const { url: next } = instances[turn++ % instances.length];
    const headers = { authorization, 'content-type': 'application/json' };
    return fetch(next + pathname + search, { method, headers, body })
      .then(async (reply) => [reply.status, await reply.json()])
      .catch(() => [502, 'Bad gateway']);
  });
  return url;
}

async function surveyThroughACrash(count, variables) {
  const instances = [];
  const url = await roundRobin(instances);
  const start = () => startInstance(RUN, { ...variables, SWML_PROXY_URL_BASE: url });
  instances.push(...(await Promise.all(Array.from({ length: count }, start))));

  const acknowledged = [];
  let retries = 0;
  let restarted = null;
  async function crash() {
    await instances[0].kill();
    // Looked at now, because a call's next answer would bring a lost one back from global_data.
    const promised = [...acknowledged];
    const stored = new Map((await surveysIn(variables.SWAIGKIT_RECORDS)).map(({ callId, data }) => [callId, data]));
    await instances[0].start();
    return promised.filter(([callId, id, value]) => stored.get(callId)?.answers[id] !== value);
  }
  await Promise.all(
    CALLS.map(async ({ callId, answers }) => {
      const call = await dial(url, callId, () => retries++);
      for (const [id, value] of Object.entries(answers)) {
        // On a busy machine a store can run out of patience. That is no acknowledgement, and the caller answers again.
        let reply = await call.answer(id, String(value));
        if (reply.startsWith('Sorry')) reply = await call.answer(id, String(value));
        expect(reply).toMatch(/^Recorded\./);
        if (acknowledged.push([callId, id, value]) === 150) restarted = crash();
      }
    }),
  );

  expect(await restarted).toEqual([]);
  expect(retries).toBeGreaterThan(0);
  const records = await surveysIn(variables.SWAIGKIT_RECORDS);
  expect(records).toHaveLength(CALLS.length);
  for (const { callId, answers } of CALLS)
    expect(records.find((record) => record.callId === callId)).toMatchObject({
      status: 'complete',
      data: { answers, turns: { overall: 1, on_time: 1, comments: 1 } },
    });
  for (const instance of instances) await eventually(async () => expect((await instance.readiness())[0]).toBe(200));
}

withServers('two instances store every answer of 200 surveys once, while one is killed and restarted', async () => {
  const [{ url }, server] = await Promise.all([redis(), postgres()]);
  // The limit makes every tool call count in Redis.
  await surveyThroughACrash(2, {
    SWAIGKIT_STATE: url,
    SWAIGKIT_RECORDS: await server.database(),
    SWML_RATE_LIMIT: 100,
  });
});

test('so does one instance on SQLite', async () => {
  await surveyThroughACrash(1, { SWAIGKIT_RECORDS: join(temporaryFolder(), 'calls.db') });
});

withServers(
  'a script runs to its end and exits with its stores open, and trusts only a known certificate',
  async () => {
    const { url, port, folder } = await redis();
    const code = `
    import { AgentBase } from 'swaigkit';
    const agent = new AgentBase({ name: 'script' });
    for (const round of [1, 2]) {
      if (round === 2) await agent.stop();
      await agent.records.save({ callId: 'c' + round }, { kind: 'note', data: {} });
      console.log(await agent.updateState('c', { round }).then(JSON.stringify, String));
    }`;
    const stores = {
      SWAIGKIT_STATE: url.replace('redis:', 'rediss:').replace(`:${port}`, `:${tlsPort}`),
      SWAIGKIT_RECORDS: await (await postgres()).database(),
    };
    const trusting = runNode(code, { ...stores, NODE_EXTRA_CA_CERTS: join(folder, 'cert.pem') });
    const wary = runNode(code, stores);
    expect([await trusting.nextLine(), await trusting.nextLine()]).toEqual(['{"round":1}', '{"round":2}']);
    expect(await wary.nextLine()).toMatch(/^Error: Redis at .*certificate.*NODE_EXTRA_CA_CERTS/);
    // The pool would drop an idle connection after a minute, and the test should not pass on that.
    await eventually(() => expect([trusting.child.exitCode, wary.child.exitCode]).toEqual([0, 0]));
  },
);
