import { fileURLToPath } from 'node:url';
import { needBoolean, needKeys, needList, needText, refuse } from '@swaigkit/core/for-tools';
import { readRecording } from './file.ts';
import { Player } from './player.ts';
import { Recorder } from './recorder.ts';
import type { Tape } from './tape.ts';
import { Varying } from './varying.ts';

/**
 * A file that answers in the model's place. Tools really run in a replay, so start each from the same data. It fails
 * where a request differs from the recorded one or is missing, and `call.end()` fails where one is left over. The clock
 * stands where the recording began, unless the call or the agent has its own `now`.
 */
export interface RecordingOptions {
  /**
   * JSON with a `version`, in which each exchange holds what is new since the one before. It has the whole dialogue.
   */
  file: string | URL;
  /** Asks the model, and writes the file anew. Default false. */
  record?: boolean | undefined;
  /**
   * Matches values that your agent makes up anew on each run, such as `/ORD-\d+/`. UUIDs, confirmation tokens, booking
   * references and hexadecimal ids of 16 characters or more need no pattern. Where the model repeated such a value,
   * this run's takes its place.
   */
  varying?: readonly RegExp[] | undefined;
}

export async function openTape(options: RecordingOptions, now: Date): Promise<Tape> {
  const {
    file,
    record = false,
    varying = [],
  } = needKeys(options, ['file', 'record', 'varying'], 'The option "recording"');
  const path = file instanceof URL ? fileURLToPath(file) : needText(file, "The recording's file");
  for (const pattern of needList(varying, 'The option "varying"')) {
    if (!(pattern instanceof RegExp)) refuse('Each item of "varying"', 'a regular expression', pattern);
  }
  if (needBoolean(record, 'The option "record"')) return new Recorder(path, now);
  return new Player(path, await readRecording(path), new Varying(varying));
}
