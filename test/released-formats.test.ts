// These files were written by release 0.1.0, and every later one must open them whole. Never write them anew: a release
// with a new format adds a folder of its own.
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openRecords } from 'swaigkit';
import { SurveyAgent, surveyReports } from 'swaigkit/prefabs';
import { openIndex } from 'swaigkit/search';
import { verifyAgreement } from 'swaigkit/skills';
import { simulateCall } from 'swaigkit/testing';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';

beforeEach(() => {
  vi.stubEnv('SWAIGKIT_RECORDS_KEY', Buffer.alloc(32, 7).toString('base64'));
  vi.stubEnv('SWAIGKIT_AUDIT_KEY', 'audit key of the fixtures');
});

function copies() {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-released-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(join(import.meta.dirname, 'fixtures/release-0.1.0'), folder, { recursive: true });
  return (name) => join(folder, name);
}

test('the index is searched by meaning, by keyword and by tag', async () => {
  const index = await openIndex(copies()('help.swsearch'));
  onTestFinished(() => index.close());
  expect(index.stats).toMatchObject({ chunks: 2, files: 2, mode: 'hybrid' });
  const [byMeaning] = await index.search('getting my money back', { keywordWeight: 0, tags: ['shop'] });
  expect(byMeaning).toMatchObject({
    content: expect.stringContaining('full refund'),
    metadata: { filename: 'returns.md', section: 'Returns' },
  });
  expect((await index.search('öffnet', { keywordWeight: 1 }))[0].metadata.filename).toBe('zeiten.txt');
});

test('plain and encrypted records open, are found by caller, and the agreement verifies', async () => {
  const at = copies();
  const records = openRecords(at('records.db'));
  onTestFinished(() => records.close());
  expect(await records.list({ kind: 'survey' })).toMatchObject([
    { callId: 'plain', caller: '+12025550101', status: 'complete', data: { answers: { speed: 5, why: 'Très bien' } } },
    { callId: 'encrypted', caller: '+12025550103', status: 'partial', data: { answers: { speed: 3 } } },
  ]);
  expect((await surveyReports(records.scan()))[0].questions[0].mean).toBe(4);
  const [agreement] = await records.list({ caller: '+12025550104' });
  expect(verifyAgreement(agreement, readFileSync(at('agreement.pub'), 'utf8'))).toMatchObject({ valid: true });
});

test('an unfinished survey is taken up, and the audit log, with its erasure, goes on unbroken', async () => {
  const at = copies();
  const questions = [
    { id: 'speed', text: 'How quick?', type: 'rating' },
    { id: 'why', text: 'Why?', type: 'text' },
  ];
  const agent = new SurveyAgent({ surveyName: 'Visit', questions, records: at('records.db'), audit: true });
  onTestFinished(() => agent.stop());
  const call = await simulateCall(agent, { callId: 'encrypted' });
  await call.tool('answer_question', { question_id: 'why', answer: 'Fine' });
  expect(await agent.records.list({ kind: 'survey', callId: 'encrypted' })).toMatchObject([
    { status: 'complete', data: { answers: { speed: 3, why: 'Fine' } } },
  ]);

  const checkpoint = JSON.parse(readFileSync(at('checkpoint.json'), 'utf8'));
  expect(await agent.records.verifyAudit(checkpoint)).toMatchObject({
    valid: true,
    unkeyed: 0,
    checkpoint: { seq: checkpoint.seq + 1 },
  });
  const details = [];
  for await (const { detail } of agent.records.auditEntries()) details.push(detail === null ? null : detail?.callId);
  expect(details.slice(0, 5)).toEqual(['plain', 'plain', null, null, 'encrypted']);
});
