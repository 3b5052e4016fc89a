// Compares the two SQLite drivers on one Node, 22.16 or later, for which better-sqlite3 has been built.
//
//   node bench/sqlite-drivers.mjs [rounds]
//
// Each round runs the same work in a new process for each driver; `--no-addons` leaves only node:sqlite. It reports
// the medians of processor time, which other load disturbs less than it does the clock.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AgentBase } from 'swaigkit';
import { buildIndex, openIndex } from 'swaigkit/search';

const word = (n) => `w${((n * 2654435761) % 20_011).toString(36)}`;
const words = (from, count) => Array.from({ length: count }, (_, n) => word(from + n)).join(' ');

async function measure(folder) {
  const times = {};
  async function time(name, count, work) {
    const before = process.cpuUsage();
    for (let n = 0; n < count; n++) await work(n);
    const { user, system } = process.cpuUsage(before);
    times[name] = (user + system) / 1000;
  }

  const agent = new AgentBase({ name: 'desk', records: join(folder, 'calls.db') });
  const save = (n) => agent.records.save({ callId: `c${n}` }, { kind: 'note', data: { text: words(n, 40) } });
  await save(-1);
  await time('write 1,000 records', 1000, save);
  await time('read 1,000 records by call', 1000, (n) => agent.records.list({ callId: `c${n}` }));
  await agent.stop();

  const [sources, output] = [join(folder, 'docs'), join(folder, 'docs.swsearch')];
  mkdirSync(sources);
  for (let file = 0; file < 200; file++) {
    const sections = Array.from({ length: 20 }, (_, n) => `## Part ${n}\n\n${words(file * 997 + n * 80, 80)}.\n`);
    writeFileSync(join(sources, `${file}.md`), sections.join('\n'));
  }
  await time('build a keyword index of 200 files', 1, () => buildIndex({ sources, output, model: false }));
  let index;
  await time('open it', 1, async () => (index = await openIndex(output, { model: false })));
  await time('1,000 keyword searches', 1000, (n) => index.search(words(n * 7, 3)));
  await index.close();
  return times;
}

if (process.argv[2] === '--measure') {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-drivers-'));
  console.log(JSON.stringify(await measure(folder).finally(() => rmSync(folder, { recursive: true }))));
} else {
  // Without its binary, both sides would be node:sqlite.
  createRequire(import.meta.url)('better-sqlite3')(':memory:').close();
  const side = (NODE_OPTIONS) =>
    JSON.parse(
      execFileSync(process.execPath, [import.meta.filename, '--measure'], { env: { ...process.env, NODE_OPTIONS } }),
    );
  const rounds = Array.from({ length: Number(process.argv[2] ?? 5) }, () => [side(''), side('--no-addons')]);
  const rows = Object.keys(rounds[0][0]).map((work) => {
    const median = (at) => rounds.map((round) => round[at][work]).sort((a, b) => a - b)[rounds.length >> 1];
    const [better, own] = [median(0), median(1)];
    return {
      work,
      'better-sqlite3, ms': Math.round(better),
      'node:sqlite, ms': Math.round(own),
      ratio: Number((own / better).toFixed(2)),
    };
  });
  console.table(rows);
}
