import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { simulateCall } from 'swaigkit/testing';
import { expect, test, vi } from 'vitest';
import { workspace } from '#support/cli';
import { testWithShared } from '#support/shared';
import { schemaErrors } from '#support/swml-schema';

const command = workspace({});
vi.stubEnv('SWAIGKIT_RECORDS', join(command.folder, 'swaigkit-records.db'));
const { agent: survey } = await import('../examples/survey.ts');
const { agent: booking } = await import('../examples/info-gatherer.ts');
vi.unstubAllEnvs();

test('the survey example follows up on a poor rating, and a hang-up keeps what was said', async () => {
  const call = await simulateCall(survey, { from: '+15555550111' });
  expect(call.spoken[0]).toMatch(/Repair visit/);
  expect((await call.tool('answer_question', { question_id: 'overall', answer: 'poor' })).response).toMatch(
    /What went wrong/,
  );
  await call.tool('answer_question', { question_id: 'problem', answer: '=HYPERLINK("x") für ${brand_name}' });
  await call.tool('request_call_back');
  await call.tool('answer_question', { question_id: 'again', answer: 'not really' });
  await call.end();
  expect(call.warnings).toEqual([]);
  expect(survey.unhappyCallers).toEqual(['+15555550111']);

  const short = await simulateCall(survey);
  await short.tool('answer_question', { question_id: 'overall', answer: '4 out of 5' });
  await short.end();
  expect(await survey.records.list({ status: 'partial' })).toMatchObject([{ data: { answers: { overall: 4 } } }]);
});

test('the booking example collects clean values', async () => {
  const call = await simulateCall(booking);
  await call.tool('start_questions');
  expect((await call.tool('get_price', { job: 'brakes' })).response).toBe('35 dollars.');
  for (const answer of ['Robin', 'the brakes please', 'March third 2031', 'robin at example dot com'])
    await call.tool('submit_answer', { answer });
  expect((await call.tool('submit_answer', { answer: 'yes' })).response).toContain('down for brakes on 2031-03-03');
  expect(booking.bookings).toEqual([{ name: 'Robin', job: 'brakes', day: '2031-03-03', email: 'robin@example.com' }]);
});

testWithShared()('both documents pass the schema', () => {
  for (const agent of [survey, booking]) expect(schemaErrors(agent.getDocument())).toEqual([]);
});

test('records list, export and report read the store while the agents have it open', async () => {
  expect((await command('swaigkit records list')).stdout).toMatch(
    /survey +complete +\+15555550111 +overall: 1[\s\S]*4 records\./,
  );
  expect(JSON.parse((await command('swaigkit records export --caller +15555550111')).stdout)).toHaveLength(2);
  expect(JSON.parse((await command('swaigkit records export --until 2020-01-01')).stdout)).toEqual([]);
  await command('swaigkit records export --kind survey -o out.csv');
  expect(parse(readFileSync(join(command.folder, 'out.csv')), { bom: true, columns: true })).toMatchObject([
    { caller: "'+15555550111", overall: '1', problem: `'=HYPERLINK("x") für \${brand_name}`, again: 'no' },
    { status: 'partial', overall: '4', again: '' },
  ]);
  expect((await command('swaigkit records report')).stdout).toMatch(
    /1 complete, 1 partial[\s\S]*mean 2\.5[\s\S]*1 poor +█+·+ +1 \(50%\)/,
  );
});

test.each([
  ['list --store nowhere.db', /no file nowhere\.db/],
  ['list --since 2026-02-30', /must be a day/],
  ['report --survey Other', /There are: Repair visit/],
  ['export -o swaigkit-records.db', /looks like a store/],
])('records %s says what is wrong', async (line, message) => {
  expect((await command(`swaigkit records ${line}`)).stderr).toMatch(message);
});
