// What the kit shares with this package. Every agent loads it at its start, so it imports no reader.
export { dateFormat } from './date-format.ts';
export { isMonthFirstIn } from './date-order.ts';
export { instantsShowing, offsetAt } from './zone.ts';
