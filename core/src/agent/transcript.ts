import { isRecord } from '../input/check.ts';
import { blankAnswer } from '../log/named-secrets.ts';
import { redact } from '../log/redact.ts';
import type { Records } from '../records/records.ts';
import type { CallReport, ReportContext, Summary } from './report.ts';

/** The data of a record of kind `transcript`. All of it is redacted. */
export interface Transcript {
  summary: Summary;
  turns: { role: 'user' | 'assistant'; content: string }[];
  /** How many turns were left out of the middle of a call too long for one record. */
  omittedTurns: number;
}

type Turn = Transcript['turns'][number];

// Together they stay under a record's million characters, even if JSON escapes every character of the summary.
const MAX_TURNS_SIZE = 800_000;
const MAX_TEXT = 20_000;

const cut = (text: string): string => (text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT).toWellFormed()}…` : text);

/** The margin lets redaction see the whole of a number that straddles the cut. */
const redactStart = (text: string): string => redact(text.slice(0, MAX_TEXT * 2));

function spokenTurns(log: unknown): Turn[] {
  return (Array.isArray(log) ? log : [])
    .filter(isRecord)
    .flatMap(({ role, content }) =>
      (role === 'user' || role === 'assistant') && typeof content === 'string' && content.trim()
        ? [{ role, content }]
        : [],
    );
}

function redactedTurns(report: CallReport): Turn[] {
  // A change of context can shorten `call_log`.
  const [current, raw] = [spokenTurns(report.call_log), spokenTurns(report.raw_call_log)];
  let question = '';
  return (raw.length > current.length ? raw : current).map(({ role, content }) => {
    const clean = redactStart(content);
    // The assistant's next turn is covered too, since it may read the answer back.
    const turn = { role, content: cut(blankAnswer(question, clean)) };
    if (role === 'assistant') question = clean.slice(-400);
    return turn;
  });
}

/** How many of the first turns fit in `room` characters of JSON. */
function countFitting(turns: readonly Turn[], room: number): number {
  let size = 0;
  const over = turns.findIndex((turn) => {
    size += JSON.stringify(turn).length + 1;
    return size > room;
  });
  return over < 0 ? turns.length : over;
}

function transcriptOf(report: CallReport, given: Summary): Transcript {
  const clean = redact(given) as Summary;
  const text = typeof clean === 'string' ? clean : JSON.stringify(clean);
  const summary = text.length > MAX_TEXT ? cut(text) : clean;
  const turns = redactedTurns(report);
  if (countFitting(turns, MAX_TURNS_SIZE) === turns.length) return { summary, turns, omittedTurns: 0 };
  const head = countFitting(turns, MAX_TURNS_SIZE / 2);
  const omittedTurns = turns.length - head - countFitting(turns.toReversed(), MAX_TURNS_SIZE / 2);
  return { summary, turns: turns.toSpliced(head, omittedTurns), omittedTurns };
}

/** Stores what was said on a call. The first delivery of its report stands. */
export async function storeTranscript(
  records: Records,
  report: CallReport,
  summary: Summary,
  context: ReportContext,
): Promise<void> {
  const spellings = [report.caller_id_number, report.caller_id_num, report.global_data?.caller_id_number];
  const caller = spellings.find((number): number is string => typeof number === 'string' && number !== '');
  await records.update<Transcript>({ ...context, caller }, { kind: 'transcript' }, (current) => ({
    data: current?.data ?? transcriptOf(report, summary),
  }));
}
