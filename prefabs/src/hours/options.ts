import { z } from '@swaigkit/core';
import { readSchedule } from './opening-hours.ts';
import { WallClock } from './wall-clock.ts';

function isZone(name: string): boolean {
  // Intl also takes abbreviations, but "EST" never moves for summer and "BST" is Bangladesh.
  if (!/\/|^UTC$/.test(name)) return false;
  try {
    return Boolean(new WallClock(name));
  } catch {
    return false;
  }
}

export const timeZone = z.string().trim().refine(isZone, 'expected an IANA time zone, such as "America/Chicago"');

/** Any labels and texts. */
export const freeHours = z.record(z.string(), z.string().trim().min(1));

/** Labels and texts that can all be read. */
export const strictHours = freeHours.superRefine((table, context) => {
  if (Object.keys(table).length === 0) context.addIssue({ code: 'custom', message: 'name a day, or leave it out' });
  for (const [label, message] of readSchedule(table).problems)
    context.addIssue({ code: 'custom', path: [label], message });
});
