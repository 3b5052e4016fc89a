import { createWriteStream, renameSync, rmSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { CallRecord } from '@swaigkit/core';
import { type CalendarEvent, calendarEventOf, iCalendarPieces } from '@swaigkit/core/for-tools';
import { surveyReports } from '@swaigkit/skills';
import { type Command, Option } from 'commander';
import { print, printAll } from '../shell/output.ts';
import { plural } from '../shell/plural.ts';
import { UsageError } from '../shell/program.ts';
import { csvLines } from './csv.ts';
import { addImport } from './import.ts';
import { addSelectionFlags, filterOf, KIND, noteAccess, type SelectionFlags, withRecords } from './selection.ts';
import { LIST_HEADING, listLine, reportText } from './text.ts';
import { addUpkeep } from './upkeep.ts';
import { addWebhooks } from './webhooks.ts';

interface Flags extends SelectionFlags {
  format?: 'text' | 'json' | 'csv' | 'ics';
  output?: string;
  survey?: string;
}

type Scan = () => AsyncIterable<CallRecord>;
type Lines = (scan: Scan) => AsyncGenerator<string>;

async function* jsonLines(scan: Scan): AsyncGenerator<string> {
  let before = '[\n';
  for await (const record of scan()) {
    // A regular expression's ^ would also match after U+2028 within a caller's words.
    yield `${before}  ${JSON.stringify(record, null, 2).replaceAll('\n', '\n  ')}`;
    before = ',\n';
  }
  yield before === '[\n' ? '[]\n' : '\n]\n';
}

async function* textLines(scan: Scan): AsyncGenerator<string> {
  let count = 0;
  for await (const record of scan()) yield `${count++ === 0 ? `${LIST_HEADING}\n` : ''}${listLine(record)}\n`;
  yield `${plural(count, 'record')}.\n`;
}

async function* eventsOf(scan: Scan): AsyncGenerator<CalendarEvent> {
  for await (const record of scan()) {
    const event = calendarEventOf(record);
    if (event) yield event;
  }
}

const FORMATS: Record<NonNullable<Flags['format']>, Lines> = {
  text: textLines,
  json: jsonLines,
  csv: csvLines,
  ics: (scan) => iCalendarPieces(eventsOf(scan)),
};

/** A failed export leaves an earlier file as it was. */
async function writeFile(path: string, lines: AsyncIterable<string>): Promise<void> {
  const partial = `${path}.${process.pid}.part`;
  try {
    await pipeline(lines, createWriteStream(partial, { mode: 0o600 }));
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}

function write(flags: Flags): Promise<void> {
  const {
    output,
    format = (['csv', 'ics'] as const).find((ending) => output?.toLowerCase().endsWith(`.${ending}`)) ?? 'json',
  } = flags;
  if (output && /\.(db|sqlite3?)(-wal|-shm)?$/i.test(output))
    throw new UsageError(`--output ${output} looks like a store, which it would replace. Name a .csv or .json file.`);
  return withRecords(flags, async (records) => {
    await noteAccess(records, 'records.read', filterOf(flags));
    const lines = FORMATS[format](() => records.scan(filterOf(flags)));
    await (output ? writeFile(output, lines) : printAll(lines));
  });
}

function report(flags: Flags): Promise<void> {
  return withRecords(flags, async (records) => {
    const filter = { ...filterOf(flags), kind: 'survey' };
    await noteAccess(records, 'records.read', filter);
    const all = await surveyReports(records.scan(filter));
    const reports = all.filter(({ survey }) => (flags.survey ?? survey) === survey);
    if (reports.length === 0 && all.length > 0)
      throw new Error(
        `No survey is called "${flags.survey}". There are: ${all.map(({ survey }) => survey).join(', ')}.`,
      );
    if (flags.format === 'json') print(JSON.stringify(reports, null, 2));
    else print(reports.map(reportText).join('\n\n') || 'No survey has an answer yet.');
  });
}

const format = (choices: string[], description = 'how to print them'): Option =>
  new Option('--format <format>', description).choices(choices);

export function addRecords(program: Command): void {
  const records = program
    .command('records')
    .description('read, export, import and erase what callers left')
    .addHelpText('after', '\nExample:\n  swaigkit records export --kind survey --format csv --output survey.csv');
  addSelectionFlags(records.command('list'))
    .description('print one line for each record, oldest first')
    .option(...KIND)
    .addOption(format(['text', 'json', 'csv']).default('text'))
    .addHelpText('after', '\nExample:\n  swaigkit records list --kind message --since 2026-03-01')
    .action(write);
  addSelectionFlags(records.command('export'))
    .description('write whole records as JSON or CSV, or bookings as an .ics calendar')
    .option(...KIND)
    .addOption(format(['json', 'csv', 'ics'], 'default: csv or ics for an --output that ends so, otherwise json'))
    .option('-o, --output <file>', 'write to a file instead of standard output')
    .addHelpText(
      'after',
      `
JSON has every value as it is stored, and "records import" restores it.

CSV is UTF-8 with a byte-order mark, with a column for each answer. Text that a spreadsheet would
run or reshape (=SUM(A1), +1202..., 02134) has an apostrophe before it. The store is read twice,
first for the columns, and records that are created in between are left out.

A calendar has an event for each complete record whose data has "start" and "end" as ISO times
with an offset. --since and --until go by when the record was made.

Each use is noted in the audit log, so the command writes to the store and needs the agent's keys.

Example:
  swaigkit records export --store calls.db --format csv --output calls.csv`,
    )
    .action(write);
  addSelectionFlags(records.command('report'))
    .description("add up each survey's results")
    .option('--survey <name>', 'only this survey')
    .addOption(format(['text', 'json']).default('text'))
    .addHelpText('after', '\nExample:\n  swaigkit records report --survey Visit --since 2026-03-01')
    .action(report);
  addImport(records);
  addWebhooks(records);
  addUpkeep(records);
}
