import type { CallRecord, RecordRow } from '@swaigkit/core';
import { type CalendarEvent, calendarEventOf, isRecord, isTimeZone, triesOf } from '@swaigkit/core/for-tools';
import { wallTime } from '@swaigkit/kit';
import type { QuestionReport, SurveyReport } from '@swaigkit/prefabs';

const BAR = 24;
const SHOWN_ANSWERS = 5;

/** A caller's words on one line, unable to drive the terminal. */
function oneLine(text: string, length: number): string {
  const letters = [...text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ')];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : letters.join('');
}

const minuteOf = (time: string): string => time.slice(0, 16).replace('T', ' ');

export const LIST_HEADING = 'CREATED (UTC)     KIND                 STATUS    CALLER           CONTENT';

/** The time comes before the names, which may be cut off. */
function eventParts({ start, title, resource, cancelled }: CalendarEvent, zone: unknown): string[] {
  const { WallClock, dayOf, isoDate, isoTime } = wallTime;
  const timeZone = isTimeZone(zone) ? zone : 'UTC';
  const wall = new WallClock(timeZone).at(+start);
  const when = `${isoDate(dayOf(wall))} ${isoTime(wall)} ${timeZone}`;
  return [...(cancelled ? ['cancelled'] : []), when, title, ...(resource ? [`with ${resource}`] : [])];
}

function fieldParts({ kind, data }: CallRecord): string[] {
  // The record of kind `caller` also holds what keeps its messages apart.
  const { message_key, drafts, ...told } = data;
  const fields = kind === 'caller' ? told : data;
  return Object.entries(isRecord(data.answers) ? data.answers : fields).map(
    ([key, value]) => `${key}: ${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
}

export function listLine(record: CallRecord): string {
  const { createdAt, kind, status, caller = '-', data } = record;
  const event = kind === 'booking' && calendarEventOf(record);
  const parts = event ? eventParts(event, data.time_zone) : fieldParts(record);
  const when = minuteOf(createdAt);
  return `${when}  ${kind.padEnd(19)}  ${status.padEnd(8)}  ${oneLine(caller, 40).padEnd(15)}  ${oneLine(parts.join(', '), 80)}`;
}

export const GIVEN_UP_HEADING = 'RECORD                    CREATED (UTC)     KIND                 ATTEMPTS  AGENT';

export function givenUpLine({ id, createdAt, kind, attempts, agent }: RecordRow): string {
  const when = minuteOf(new Date(createdAt).toISOString());
  return `${oneLine(id, 200).padEnd(24)}  ${when}  ${kind.padEnd(19)}  ${String(triesOf({ attempts })).padEnd(8)}  ${oneLine(agent, 80)}`;
}

function questionLines({ id, text, answered, skipped, mean, counts = [], latest = [] }: QuestionReport): string[] {
  const facts = [`${answered} answered`, skipped > 0 && `${skipped} skipped`, mean !== undefined && `mean ${mean}`];
  const names = counts.map(({ value, label }) => oneLine(label ? `${value} ${label}` : String(value), 30));
  const width = Math.max(...names.map((name) => name.length));
  const bars = counts.map(({ count }, at) => {
    const share = answered > 0 ? count / answered : 0;
    const bar = '█'.repeat(Math.round(share * BAR)).padEnd(BAR, '·');
    return `  ${names[at]?.padEnd(width)}  ${bar}  ${count} (${Math.round(share * 100)}%)`;
  });
  const quotes = latest.slice(0, SHOWN_ANSWERS).map((answer) => `  "${oneLine(answer, 100)}"`);
  return ['', `${oneLine(text, 200)} [${id}]`, `  ${facts.filter(Boolean).join(', ')}`, ...bars, ...quotes];
}

export function reportText({ survey, agent, complete, partial, meanScore, questions }: SurveyReport): string {
  const score = meanScore === undefined ? '' : `, mean score ${meanScore}`;
  const heading = `${survey} (agent ${agent}): ${complete} complete, ${partial} partial${score}`;
  return [oneLine(heading, 300), ...questions.flatMap(questionLines)].join('\n');
}
