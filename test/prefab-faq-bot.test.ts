import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createFAQBotAgent, FAQBotAgent } from 'swaigkit/prefabs';
import { buildIndex } from 'swaigkit/search';
import { simulateCall } from 'swaigkit/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openSqlite } from '#support/sqlite';
import { workspace } from './support/cli.ts';
import { runNode } from './support/process.ts';
import { searchFolder } from './support/search-folder.ts';
import { shared, testWithShared } from './support/shared.ts';
import { aiOf } from './support/wire.ts';

const FAQS = [
  { question: 'What are your opening hours?', answer: 'Nine to six.', categories: ['Shop'] },
  { question: 'Can I return an item?', alternatives: ['Can I get a refund?'], answer: 'Within 30 days.', id: 'back' },
  { question: 'How long does a refund take?', answer: 'Five working days.', source: 'Terms, part 4' },
];
const DOCUMENTS = { 'parking.md': '# Parking\n\nCustomers park free for two hours in the garage behind the shop.\n' };
const STRAY = 'Who won the football world cup?';
const NONE = /^No answer/;

async function dial(options) {
  const agent = createFAQBotAgent({ records: ':memory:', ...options });
  onTestFinished(() => agent.stop());
  const call = await simulateCall(agent);
  const ask = async (query, category) => (await call.tool('search_faqs', { query, category })).response;
  return { agent, call, ask };
}

test('matches by meaning, gives one answer first and suggests related questions', async () => {
  const { ask } = await dial({ faqs: FAQS });
  expect(await ask('what time do you close')).toMatch(/^Answer: Nine to six\./);
  const reply = await ask('I would like a refund please');
  expect(reply).toMatch(/^Answer: Within 30 days\..*Related questions: "How long does a refund take\?"$/s);
  expect(reply).not.toMatch(/Five working|Source/);
  const quiet = await dial({ faqs: FAQS, suggest_related: false });
  expect(await quiet.ask('I would like a refund please')).not.toContain('Related');
});

test('an unanswered question is stored and told once, and the caller can be put through', async () => {
  const onUnanswered = vi.fn();
  const options = { escalationNumber: '+1 (555) 555-0123', escalationMessage: 'One moment.', onUnanswered };
  const { agent, call, ask } = await dial({ faqs: FAQS, ...options });
  const question = `${STRAY} \${global_data.secret}`;
  for (const reply of [await ask(question), await ask(question)]) expect(reply).toMatch(/^No answer[^$]*escalate\.$/);
  expect(await agent.records.list()).toMatchObject([{ kind: 'unanswered_question', data: { question } }]);
  expect(onUnanswered.mock.calls).toEqual([[question, expect.objectContaining({ callId: call.id })]]);
  expect((await call.tool('escalate', { reason: question })).response).toBe('One moment.');
  expect([call.transferredTo, call.warnings]).toEqual(['+15555550123', []]);
  expect(await agent.records.list({ kind: 'escalation' })).toMatchObject([{ data: { reason: question } }]);
});

test('without a number it says what it can do', async () => {
  const { agent, call, ask } = await dial({ faqs: FAQS, escalation_message: 'Please write to us.' });
  expect(call.tools).not.toContain('escalate');
  expect(await ask(undefined, 'SHOP.')).toContain('"What are your opening hours?"');
  expect(await agent.records.list()).toEqual([]);
  expect(await ask(STRAY)).toMatch(/^No answer.*Please write to us\..*about Shop/s);
});

test('a category breaks a tie and hides nothing', async () => {
  const branch = (name) => ({ question: 'When are you open?', answer: `${name} hours.`, categories: [name] });
  const { ask } = await dial({ faqs: [...Array.from({ length: 30 }, (_, at) => branch(`Branch ${at}`)), FAQS[1]] });
  expect(await ask('what time do you open', 'branch 27')).toMatch(/^Answer: Branch 27 /);
  expect(await ask('can I return this', 'branch 27')).toMatch(/^Answer: Within 30/);
});

test('keywords, alternatives and the threshold change what is answered', async () => {
  const faq = { question: 'How can I pay?', answer: 'By card or cash.' };
  const reply = async (more, options) => (await dial({ faqs: [{ ...faq, ...more }], ...options })).ask('is zorbly ok');
  expect(await reply({})).toMatch(NONE);
  expect(await reply({ keywords: ['Zorbly'] })).toContain(faq.answer);
  expect(await reply({ alternatives: ['Do you take Zorbly?'] })).toContain(faq.answer);
  expect(await reply({ keywords: ['Zorbly'] }, { threshold: 0.95 })).toMatch(NONE);
});

test('a list, a file and documents answer together, each with its source', async () => {
  const { sources } = searchFolder(DOCUMENTS);
  const other = searchFolder({ 'faqs.csv': 'Q;A\nDo you sell gift cards?;From %{10} dollars.' }).sources;
  const options = { faqs_file: join(other, 'faqs.csv'), knowledge_base_path: sources, cache_dir: other };
  const { ask } = await dial({ faqs: FAQS, ...options, citation_style: 'inline' });
  expect(await ask('where can I park my car')).toMatch(
    /> Parking\n.*garage.*Source: parking\.md, Parking.*as you give/s,
  );
  expect(await ask('how long will my refund take')).toMatch(/^Answer: Five working days\.\nSource: Terms, part 4/);
  expect(await ask('have you got gift vouchers')).toContain('From % {10} dollars.\nSource: the FAQ "Do you sell');
  expect(await ask(STRAY)).toMatch(NONE);
});

test('the cached index is reused, follows the documents and lies outside their folder', async () => {
  const { sources, write } = searchFolder(DOCUMENTS);
  const cacheDir = searchFolder().sources;
  const inCache = (work) => {
    const db = openSqlite(join(cacheDir, readdirSync(cacheDir)[0]));
    work(db);
    db.close();
  };
  await (await dial({ knowledgeBasePath: sources, cacheDir })).agent.stop();
  // Text that only the cache holds shows that the unchanged file was not read again.
  inCache((db) => db.exec("UPDATE chunks SET content = replace(content, 'two hours', 'ten hours')"));
  write({ 'dogs.txt': 'Dogs are welcome in the shop if they are on a lead.' });
  const { ask } = await dial({ knowledgeBasePath: sources, cacheDir });
  expect(await ask('where can I park')).toContain('ten hours');
  expect(await ask('can I bring my dog')).toContain('on a lead');
  expect(readdirSync(sources).sort()).toEqual(['dogs.txt', 'parking.md']);
});

test('takes a built index, and starts again after stop()', async () => {
  const { sources, output } = searchFolder(DOCUMENTS);
  await buildIndex({ sources, output });
  const { agent, ask } = await dial({ knowledgeBasePath: output, citationStyle: 'end' });
  await agent.stop();
  expect(await ask('where can I park')).toMatch(/garage.*then name its source/s);
});

test('without a model it says so, matches words and declines nonsense', async () => {
  const empty = searchFolder().sources;
  vi.stubEnv('HF_HOME', empty);
  vi.stubEnv('HF_HUB_OFFLINE', '1');
  const agent = new FAQBotAgent({ faqs: FAQS, records: ':memory:' });
  onTestFinished(() => agent.stop());
  const warn = vi.spyOn(agent.log, 'warn');
  const call = await simulateCall(agent);
  const ask = async (query) => (await call.tool('search_faqs', { query })).response;
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('KEYWORD SEARCH ONLY'));
  expect(await ask('tell me the opening hours')).toContain('Nine to six');
  for (const stray of [STRAY, 'blorp fizz', 'what are you']) expect(await ask(stray)).toMatch(NONE);
});

test('the document does not grow with the list', () => {
  const word = (at) => [...String(at).padStart(4, '0')].map((digit) => 'bcdfghjklm'[digit]).join('');
  const [small, large] = [100, 2000].map((length) => {
    const faqs = Array.from({ length }, (_, at) => ({
      question: word(at),
      answer: 'A.',
      categories: [`C${word(at)}`],
    }));
    return aiOf(JSON.parse(new FAQBotAgent({ faqs, persona: 'You are Pat.', records: false }).renderSwml()));
  });
  expect([large.prompt, large.hints]).toEqual([small.prompt, small.hints]);
  expect(large.global_data).toEqual({ faq_count: 2000, categories: small.global_data.categories });
  expect(large.params).toMatchObject({ wait_for_user: false, end_of_speech_timeout: 1000, ai_volume: 5 });
  expect(JSON.stringify([large.prompt, large.post_prompt])).toMatch(/You are Pat.*matched_faq/);
});

test.each([
  [{}, 'needs "faqs"'],
  [{ faqs: [] }, '"faqs": the list is empty'],
  [{ faqs: [FAQS[0], { question: 'Why?' }] }, 'faqs[1].answer'],
  [{ faqs: 'missing.csv' }, '"missing.csv": it does not exist'],
  [{ knowledge_base_path: 'missing' }, '"missing", which does not exist'],
  [{ faqs: FAQS, escalationNumber: '555 0123' }, 'escalationNumber'],
  [{ faqs: FAQS, citation_style: 'apa' }, 'citation_style'],
  [{ faqs: FAQS, persona: 'A', personality: 'B' }, 'give only one'],
  [{ faqs: Array(5001).fill(FAQS[0]) }, 'the limits are 5000'],
])('bad options %# fail at construction', (options, message) => {
  expect(() => new FAQBotAgent(options)).toThrow(message);
});

test('it is the faq skill, and a faulty file fails the constructor', () => {
  const { sources } = searchFolder({ 'good.csv': 'Q,A\nDogs?,Yes.', 'bad.csv': 'Q,A\nDogs?,' });
  const agent = new FAQBotAgent({ faqs: join(sources, 'good.csv'), records: false });
  expect(agent.listSkills()).toEqual(['faq']);
  expect(aiOf(JSON.parse(agent.renderSwml())).global_data.faq_count).toBe(1);
  expect(() => new FAQBotAgent({ faqs: join(sources, 'bad.csv') })).toThrow(/^FAQ file ".*": row 2 has no answer/);
});

const cli = workspace({
  'app/faqs.csv': 'Q,A\nDo you sell vouchers?,Yes.',
  'wordings.csv': 'question,answer,alternatives\nIs there parking?,Yes.,Can I park? | Any spaces?',
  'app/help/parking.md': DOCUMENTS['parking.md'],
  'app/agent.yaml': `{ prefab: faq_bot, faqs: faqs.csv, model: false, records: false, skills: [faq: {
    tool_name: more, faqs: faqs.csv, faqs_file: faqs.csv, knowledge_base_path: help, cache_dir: cache, model: false }] }`,
});

test("in an agent file, the prefab's and the skill's paths are relative to that file", async () => {
  const { stdout } = await cli("swaig-test app/agent.yaml --exec more --query 'park in the garage'");
  expect(stdout).toContain('two hours');
  expect(readdirSync(join(cli.folder, 'app/cache'))).toHaveLength(1);
});

test('a folder without documents fails ready()', async () => {
  const cacheDir = searchFolder().sources;
  mkdirSync(join(cacheDir, 'empty'));
  const agent = new FAQBotAgent({ knowledgeBasePath: join(cacheDir, 'empty'), cacheDir, records: false });
  await expect(agent.ready()).rejects.toThrow('Found no files');
});

test('stop() ends the worker, and a process exits without it', async () => {
  const { nextLine, exited } = runNode(`
    import { FAQBotAgent } from 'swaigkit/prefabs';
    const agent = new FAQBotAgent({ faqs: ${JSON.stringify(FAQS)}, records: ':memory:' });
    process.once('worker', (worker) => worker.on('exit', () => console.log('ended')));
    await agent.ready();
    await agent.stop();
    await agent.ready();
    console.log('ready');`);
  expect([await nextLine(), await nextLine(), await exited]).toEqual(['ended', 'ready', 0]);
});

test('the example answers, runs its own tools and asks for a call back', async () => {
  vi.stubEnv('SWAIGKIT_RECORDS', ':memory:');
  const { agent } = await import('../examples/faq-bot.ts');
  onTestFinished(() => agent.stop());
  const call = await simulateCall(agent, { from: '+15555550177' });
  expect(agent.getPrompt()).toContain('Repairs');
  expect((await call.tool('search_faqs', { query: 'could I rent one' })).response).toContain('twenty dollars');
  expect((await call.tool('repair_status', { ticket: 1042 })).response).toContain('ready to collect');
  expect((await call.tool('get_current_time')).response).toMatch(/E[SD]T/);
  await call.tool('search_faqs', { query: STRAY });
  expect(await agent.records.list({ kind: 'call_back' })).toMatchObject([
    { caller: '+15555550177', data: { question: STRAY } },
  ]);
});

testWithShared()(
  'on clinc150, 80% get the right answer first and 75% of strays are declined',
  async () => {
    const rows = (name) =>
      readFileSync(shared(`eval/clinc150/${name}.jsonl`), 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    const faqs = rows('faqs').map((faq, at) => ({ ...faq, answer: `Number ${at}.` }));
    const { ask } = await dial({ faqs });
    let [right, declined] = [0, 0];
    for (const { text, expected } of rows('queries')) {
      const reply = await ask(text);
      if (expected) right += reply.startsWith(`Answer: ${faqs.find(({ id }) => id === expected).answer}`);
      else declined += NONE.test(reply);
    }
    expect(right / 800).toBeGreaterThanOrEqual(0.8);
    expect(declined / 200).toBeGreaterThanOrEqual(0.75);
  },
  240_000,
);

test('swaigkit faqs shows the other wordings of a question', async () => {
  expect((await cli('swaigkit faqs wordings.csv')).stdout).toContain(
    '1. Is there parking?\n   Also asked as: Can I park?\n   Also asked as: Any spaces?\n   Yes.',
  );
});
