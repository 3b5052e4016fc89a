import { wallTime } from '@swaigkit/kit';
import { dayIn, type YearlyKey } from './yearly-days.ts';

const { weekdayOf } = wallTime;

export const COUNTRIES = ['US', 'CA', 'GB'] as const;
export type Country = (typeof COUNTRIES)[number];

interface Holiday {
  name: string;
  key: YearlyKey;
  /** The countries whose list holds it. */
  lists?: string;
  /** What else it is called: a pattern for lower case without apostrophes, dots, "the" or a last word "day". */
  also?: string;
  /** Elsewhere the name means another day. */
  only?: string;
}

// The lists are the US federal holidays, the general holidays of the Canada Labour Code, and the bank holidays of
// England and Wales. Each is in the order of the year, which decides who gets the first free weekday.
const HOLIDAYS: Holiday[] = [
  { name: "New Year's Day", key: '01-01', lists: 'US CA GB', also: 'new year' },
  {
    name: 'Martin Luther King Jr. Day',
    key: '1/3/1',
    lists: 'US',
    also: '(mlk|martin luther king)( jr)?(s birthday)?',
  },
  { name: "Valentine's Day", key: '02-14' },
  { name: "Presidents' Day", key: '2/3/1', lists: 'US', also: 'washingtons birthday' },
  { name: "St. Patrick's Day", key: '03-17' },
  { name: 'Good Friday', key: 'easter-2', lists: 'CA GB' },
  { name: 'Easter Sunday', key: 'easter', also: 'easter' },
  { name: 'Easter Monday', key: 'easter+1', lists: 'GB' },
  { name: 'the Early May bank holiday', key: '5/1/1', lists: 'GB' },
  { name: 'Victoria Day', key: '5/last/1-7', lists: 'CA' },
  { name: 'Memorial Day', key: '5/last/1', lists: 'US', only: 'US' },
  { name: 'the Spring bank holiday', key: '5/last/1', lists: 'GB' },
  { name: 'Juneteenth', key: '06-19', lists: 'US' },
  { name: 'Canada Day', key: '07-01', lists: 'CA' },
  { name: 'Independence Day', key: '07-04', lists: 'US', only: 'US' },
  { name: 'the Civic Holiday', key: '8/1/1' },
  { name: 'the Summer bank holiday', key: '8/last/1', lists: 'GB' },
  { name: 'Labour Day', key: '9/1/1', lists: 'CA', also: 'labor', only: 'CA' },
  { name: 'Labor Day', key: '9/1/1', lists: 'US', also: 'labour', only: 'US' },
  {
    name: 'the National Day for Truth and Reconciliation',
    key: '09-30',
    lists: 'CA',
    also: 'truth and reconciliation',
  },
  { name: 'Columbus Day', key: '10/2/1', lists: 'US' },
  { name: "Indigenous Peoples' Day", key: '10/2/1', only: 'US' },
  { name: 'Thanksgiving', key: '10/2/1', lists: 'CA', only: 'CA' },
  { name: 'Canadian Thanksgiving', key: '10/2/1' },
  { name: 'Halloween', key: '10-31' },
  { name: 'Veterans Day', key: '11-11', lists: 'US' },
  { name: 'Remembrance Day', key: '11-11', lists: 'CA' },
  { name: 'Thanksgiving', key: '11/4/4', lists: 'US', also: '(us|american) thanksgiving' },
  { name: 'Black Friday', key: '11/4/4+1' },
  { name: 'Christmas Eve', key: '12-24', also: 'xmas eve' },
  { name: 'Christmas Day', key: '12-25', lists: 'US CA GB', also: 'xmas' },
  { name: 'Boxing Day', key: '12-26', lists: 'CA GB' },
  { name: "New Year's Eve", key: '12-31' },
];

const plain = (name: string): string => name.toLowerCase().replace(/['.]|^the | day$/g, '');

/** The holiday that a name means in a region. */
export function holidayNamed(text: string, region = 'US'): Holiday | undefined {
  const wanted = plain(text);
  return HOLIDAYS.find(
    ({ name, also, only = region }) =>
      only === region && (plain(name) === wanted || (also && new RegExp(`^(?:${also})$`).test(wanted))),
  );
}

/** A country's holidays of one year. One at a weekend is also `observed` on a weekday, which may lie in the year before. */
export function publicHolidays(country: Country, year: number): (Holiday & { day: number; observed?: number })[] {
  const all = HOLIDAYS.flatMap((holiday) => {
    const day = holiday.lists?.includes(country) ? dayIn(year, holiday.key) : undefined;
    return day === undefined ? [] : { ...holiday, day };
  });
  const isWeekend = (day: number): boolean => weekdayOf(day) % 6 === 0;
  const taken = new Set(all.map(({ day }) => day));
  return all.map((holiday) => {
    if (!isWeekend(holiday.day)) return holiday;
    // The US takes the nearest weekday, and the others the next that is free.
    let observed = country === 'US' && weekdayOf(holiday.day) === 6 ? holiday.day - 1 : holiday.day;
    while (isWeekend(observed) || taken.has(observed)) observed++;
    taken.add(observed);
    return { ...holiday, observed };
  });
}
