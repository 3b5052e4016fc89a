// A million calls with distinct ids and callers. Two in three never hang up, and one in ten has a tenant's own skill.
// Usage: npm run build && node bench/soak.mjs [calls]
import { connection } from './http/client.mjs';
import { start } from './http/harness.mjs';

const CALLS = Number(process.argv[2] ?? 1_000_000);
const TENANTS = 5000;
const SAMPLES = 10;

async function call({ post }, number) {
  const call_id = `call-${number}`;
  const query = number % 10 === 0 ? `?tenant=t${(number / 10) % TENANTS}` : '';
  const { text } = await post(`/${query}`, JSON.stringify({ call: { call_id } }));
  for (const name of number % 3 === 0 ? ['remember', 'hangup_hook'] : ['remember']) {
    const path = new RegExp(`"function":"${name}".*?(/swaig/[^"]+)`).exec(text)[1];
    const body = {
      function: name,
      call_id,
      caller_id_num: `+1${2e9 + number}`,
      argument: { parsed: [{ note: call_id }] },
    };
    const reply = await post(path, JSON.stringify(body));
    if (!/Noted|completed/.test(reply.text)) throw new Error(`${name} answered ${reply.status}: ${reply.text}`);
  }
}

const server = await start('serve-soak.mjs', '', { SIGNALWIRE_LOG_MODE: 'off', NODE_OPTIONS: '--expose-gc' });
const lines = Array.from({ length: 16 }, () => connection(server.port));
const rows = {};
let made = 0;
for (let sample = 1; sample <= SAMPLES; sample++) {
  const until = (CALLS * sample) / SAMPLES;
  await Promise.all(
    lines.map(async (line) => {
      while (made < until) await call(line, made++);
    }),
  );
  const { heapUsed, rss } = await server.memory();
  rows[made] = { 'heap MB': Number((heapUsed / 1e6).toFixed(1)), 'resident MB': Math.round(rss / 1e6) };
}
for (const line of lines) line.close();
await server.stop();
console.table(rows);
