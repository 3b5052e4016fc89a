import type { Definition } from '../definition/definition.ts';
import { isRecord, type JsonObject } from '../input/check.ts';
import type { Verb } from '../swml/document.ts';
import type { DocumentOptions } from './template.ts';

/** Without a control id, only the latest recording can be stopped. `found` gets each one, those in branches too. */
function withControlIds(verbs: Verb[], found: JsonObject[]): Verb[] {
  return JSON.parse(JSON.stringify(verbs), (key, value) => {
    if (key !== 'record_call' || !isRecord(value)) return value;
    found.push({ ...value, control_id: value.control_id ?? `swaigkit_recording_${found.length + 1}` });
    return found.at(-1);
  });
}

/** The verbs before `ai`. With `namesRecordings`, also the fields of each `record_call` among them. */
export function openingVerbs(
  definition: Definition,
  { autoAnswer, recording }: DocumentOptions,
): { verbs: Verb[]; recordings: JsonObject[] } {
  const answer = definition.answer ?? (autoAnswer ? {} : undefined);
  const verbs: Verb[] = [
    ...definition.preAnswer,
    ...(answer ? [{ answer }] : []),
    ...(recording ? [{ record_call: recording }] : []),
    ...definition.postAnswer,
    ...(definition.sections.main ?? []),
  ];
  const recordings: JsonObject[] = [];
  return { verbs: definition.namesRecordings ? withControlIds(verbs, recordings) : verbs, recordings };
}
