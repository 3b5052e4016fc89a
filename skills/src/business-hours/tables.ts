import { z } from '@swaigkit/core';
import { complainer } from '@swaigkit/kit';
import { EITHER_ORDER, Schedule } from './schedule.ts';

/** Any labels and texts. */
export const freeHours = (): z.ZodRecord<z.ZodString, z.ZodString> => z.record(z.string(), z.string().trim().min(1));

/** Labels and texts that can all be read. What hangs on the region is checked where that is known. */
export const strictHours = (): ReturnType<typeof freeHours> =>
  freeHours().superRefine((table, context) => {
    const complain = complainer(context);
    if (Object.keys(table).length === 0) complain([], 'name a day, or leave it out');
    for (const [label, message] of new Schedule(table).problems)
      if (message !== EITHER_ORDER) complain([label], message);
  });
