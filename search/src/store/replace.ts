import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, openSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

interface Replacement {
  /** Where to write the new file. */
  draft: string;
  commit(): void;
  discard(): void;
}

const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** A killed build cannot remove its own draft. A running one keeps writing to it. */
function removeAbandonedDrafts(output: string): void {
  const prefix = `.${basename(output)}.`;
  for (const name of readdirSync(dirname(output))) {
    if (!name.startsWith(prefix) || !/^[0-9a-f]{12}\.tmp$/.test(name.slice(prefix.length))) continue;
    const path = join(dirname(output), name);
    const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - written > ABANDONED_AFTER_MS) rmSync(path, { force: true });
  }
}

/** Replaces `output` in one step, so that a reader or a crash meets either the old file or the new. */
export function prepareReplacement(output: string): Replacement {
  const draft = join(dirname(output), `.${basename(output)}.${randomBytes(6).toString('hex')}.tmp`);
  try {
    const existing = statSync(output, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing?.size && !output.endsWith('.swsearch')) throw new Error('it exists and is not a .swsearch file');
    mkdirSync(dirname(output), { recursive: true });
    removeAbandonedDrafts(output);
    closeSync(openSync(draft, 'wx', existing?.mode));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot write the index to "${output}" (${code ?? message}): choose another output path.`);
  }
  return {
    draft,
    commit(): void {
      const descriptor = openSync(draft, 'r+');
      try {
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(draft, output);
    },
    discard: () => rmSync(draft, { force: true }),
  };
}
