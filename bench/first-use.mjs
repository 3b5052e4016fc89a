// What the first use of each lazily loaded tool costs, beside whole mathjs. Each sample is a fresh process.
// Usage: npm run build && node bench/first-use.mjs
import { execFileSync } from 'node:child_process';

const RUNS = 7;
const TOOL_CALLS = {
  calculate: ['calculate', { expression: '5 miles in km' }],
  'time in a zone': ['get_current_time', { timezone: 'Pacific time' }],
  'time in a city': ['get_current_time', { timezone: 'Tokyo' }],
  'spoken date': ['resolve_datetime', { phrase: 'next Friday at three' }],
};

async function wholeMathjs() {
  const { all, create } = await import('mathjs');
  create(all, { number: 'BigNumber' }).evaluate('5 miles in km');
}

async function sample(name) {
  const { AgentBase } = await import('swaigkit');
  const agent = new AgentBase({ name: 'bench', basicAuth: ['user', 'bench-password'] });
  const open = { swaig_fields: { secure: false } };
  agent.addSkill('math', open).addSkill('datetime', open);
  const headers = { authorization: `Basic ${btoa('user:bench-password')}`, 'content-type': 'application/json' };
  const call = async (tool, args) => {
    const body = JSON.stringify({ function: tool, call_id: 'c1', argument: { parsed: [args] } });
    const reply = await agent.fetch(new Request('http://localhost/swaig', { method: 'POST', headers, body }));
    return (await reply.json()).response;
  };
  // Refused before its handler runs, so this warms the request path alone.
  await call('calculate', {});

  const [started, memory] = [performance.now(), process.memoryUsage.rss()];
  const reply = await (TOOL_CALLS[name] ? call(...TOOL_CALLS[name]) : wholeMathjs());
  if (TOOL_CALLS[name] && !/\d/.test(reply)) throw new Error(`${name} failed: ${reply}`);
  return { ms: performance.now() - started, mb: (process.memoryUsage.rss() - memory) / 1e6 };
}

if (process.argv[2]) {
  console.log(JSON.stringify(await sample(process.argv[2])));
} else {
  const env = { ...process.env, SIGNALWIRE_LOG_MODE: 'off' };
  const samples = new Map(['whole mathjs', ...Object.keys(TOOL_CALLS)].map((name) => [name, []]));
  for (let run = 0; run < RUNS; run++) {
    for (const [name, taken] of samples) {
      taken.push(JSON.parse(execFileSync(process.execPath, [import.meta.filename, name], { env })));
    }
  }
  const median = (name, key) => samples.get(name).toSorted((a, b) => a[key] - b[key])[RUNS >> 1][key];
  const share = (name, key) => Number((median(name, key) / median('whole mathjs', key)).toFixed(2));
  const row = (name) => ({
    ms: Math.round(median(name, 'ms')),
    'resident MB': Math.round(median(name, 'mb')),
    'time ratio': share(name, 'ms'),
    'memory ratio': share(name, 'mb'),
  });
  console.table(Object.fromEntries([...samples.keys()].map((name) => [name, row(name)])));
}
