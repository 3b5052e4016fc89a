// Scores FAQBotAgent's search_faqs tool, in the built package, on lists made from CLINC150 and COVID-QA.
// Usage: npm run build && node bench/faq-quality.mjs <folder with clinc150/ and covid-faq/> [options as JSON]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAQBotAgent } from 'swaigkit/prefabs';
import { simulateCall } from 'swaigkit/testing';

const [folder, options = '{}'] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder that holds clinc150/ and covid-faq/.');

const lines = (path) => readFileSync(join(folder, path), 'utf8').trim().split('\n');
const records = (path) => lines(path).map((line) => JSON.parse(line));
const percent = (flags) => Number(((100 * flags.filter(Boolean).length) / flags.length).toFixed(1));

// CLINC150 has no answers. A number stands in for each, as an intent's name would give the match away.
const clinc = records('clinc150/faqs.jsonl').map((faq, at) => ({ ...faq, answer: `Number ${at}.` }));
const asked = records('clinc150/queries.jsonl').map(({ text, expected }) => ({
  text,
  ids: expected ? [expected] : [],
}));
const strays = asked.filter(({ ids }) => ids.length === 0);
const intents = asked.filter(({ ids }) => ids.length > 0);
const judged = lines('covid-faq/qrels.tsv').map((line) => line.split('\t'));
const covid = records('covid-faq/corpus.jsonl').map(({ _id, title, text }) => ({
  id: _id,
  question: title,
  answer: text,
}));
const covidAsked = records('covid-faq/queries.jsonl').map(({ _id, text }) => ({
  text,
  ids: judged.filter(([query]) => query === _id).map(([, id]) => id),
}));

const every = (step) => clinc.filter((_, at) => at % step === 0);
const bare = (faqs) => faqs.map(({ alternatives: _, ...faq }) => faq);
const about = (faqs) => intents.filter(({ ids }) => faqs.some(({ id }) => id === ids[0]));

const SETS = {
  clinc150: [clinc, asked],
  'clinc150, no alternatives': [bare(clinc), asked],
  '10 of clinc150': [every(15), [...about(every(15)), ...strays]],
  '10 of clinc150, no alternatives': [bare(every(15)), [...about(every(15)), ...strays]],
  '50 of clinc150, the other 100 out of scope': [every(3), intents],
  'covid-faq': [covid, [...covidAsked, ...strays]],
};

async function measure(faqs, queries) {
  const agent = new FAQBotAgent({ faqs, records: ':memory:', suppressLogs: true, ...JSON.parse(options) });
  const call = await simulateCall(agent);
  const [right, wrong, declined] = [[], [], []];
  for (const { text, ids } of queries) {
    const { response } = await call.tool('search_faqs', { query: text });
    const none = response.startsWith('No answer');
    if (!none && !response.startsWith('Answer: ')) throw new Error(`The search failed: ${response}`);
    const answers = faqs.filter(({ id }) => ids.includes(id)).map(({ answer }) => `Answer: ${answer.trim()}\n`);
    if (answers.length === 0) declined.push(none);
    else {
      right.push(answers.some((answer) => response.startsWith(answer)));
      wrong.push(!none && !right.at(-1));
    }
  }
  await agent.stop();
  return {
    FAQs: faqs.length,
    'in scope': right.length,
    'right %': percent(right),
    'wrong %': percent(wrong),
    'out of scope': declined.length,
    'declined %': percent(declined),
  };
}

const rows = {};
for (const [name, [faqs, queries]] of Object.entries(SETS)) rows[name] = await measure(faqs, queries);
console.table(rows);
