// The records of earlier calls, 25 to a day up to today. Of ten calls, seven left a form and a booking.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { AGENT, FAQS, ROOMS } from './line.mjs';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const CALLS_A_DAY = 25;
const iso = (time) => new Date(time).toISOString();

/** The callers of the benchmark have these numbers too, so some of them have rung before. */
export const callerOf = (n) => `+1202${5_000_000 + n}`;

function* recordsOf(n, today) {
  const day = today - (1 + Math.floor(n / CALLS_A_DAY)) * DAY;
  const call = { agent: AGENT, callId: crypto.randomUUID(), caller: callerOf(n), query: {}, status: 'complete' };
  const record = (kind, data) => {
    const id = crypto.randomUUID().replaceAll('-', '').slice(0, 24);
    return { id, kind, ...call, data, createdAt: iso(day), updatedAt: iso(day) };
  };
  const turns = FAQS.slice(0, 5).flatMap(({ question, answer }) => [
    { role: 'user', content: question },
    { role: 'assistant', content: answer },
  ]);
  yield record('transcript', { summary: 'The caller asked some questions.', turns, omittedTurns: 0 });
  if (n % 10 === 7) yield record('message', { name: 'Ann Lee', message: 'Please call me back about my results.' });
  if (n % 10 === 8) yield record('unanswered_question', { question: 'Do you sell gift cards?', score: 0.3 });
  if (n % 10 >= 7) return;
  yield record('form', { form: 'info_gatherer', answers: { name: 'Ann Lee', born: '1980-03-04' }, skipped: [] });
  // Two weeks after the call, so the latest are still to come.
  const start = day + 14 * DAY + (15 + (n % 5)) * HOUR;
  const time = { start: iso(start), end: iso(start + HOUR / 2), time_zone: 'America/Chicago' };
  const resource = ROOMS[Math.floor((n % CALLS_A_DAY) / 5)];
  yield record('booking', { service: 'check-up', name: 'Ann Lee', status: 'booked', revision: 0, resource, ...time });
}

export async function fillHistory(checkout, folder, location, count) {
  const [lines, file] = [[], join(folder, 'history.json')];
  const today = Math.floor(Date.now() / DAY) * DAY;
  for (let n = 0; lines.length < count; n++) for (const one of recordsOf(n, today)) lines.push(JSON.stringify(one));
  writeFileSync(file, lines.slice(0, count).reverse().join('\n'));
  const command = [join(checkout, 'dist/swaigkit.js'), 'records', 'import', file, '--store', location];
  await promisify(execFile)(process.execPath, command);
}
