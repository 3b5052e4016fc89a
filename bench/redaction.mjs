// Shows that redaction takes linear time: ten times the text should take about ten times as long, whatever it holds.
// Usage: npm run build && node bench/redaction.mjs
import { redact } from 'swaigkit';

const UNITS = [
  'I would like to check order 48213, and my number is 415-555-0100. ',
  ...['4', '4 ', '4-', '4.', '44 ', '(4)', '(4) ', '+4 ', '+1 ', 'four ', 'a', 'a.', 'a@', "a'", 'a@a.', '://a:', ' '],
  ...['pin', 'pin=', 'pin="', 'pin=\\"', 'pin=[', 'pin is ', 'password is ', 'Bearer ', 'order 4155550100 '],
];

function bestMs(unit, size) {
  const text = `pin @ ${unit.repeat(size / unit.length)}`;
  const times = Array.from({ length: 3 }, () => {
    const started = performance.now();
    redact(text);
    return performance.now() - started;
  });
  return Math.min(...times);
}

console.table(
  UNITS.map((unit) => {
    const [small, large] = [bestMs(unit, 20_000), bestMs(unit, 200_000)];
    return {
      repeated: unit.slice(0, 20),
      'ms for 200 kB': +large.toFixed(1),
      'times 20 kB': +(large / small).toFixed(1),
    };
  }),
);
