import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calculate } from './calculate.ts';
import { MEASURES } from './units.ts';

const answer = (expression, precision?) => calculate(expression, precision).split(' = ').at(-1);
const rows = (table) =>
  table
    .trim()
    .split(/\s*\n\s*/)
    .map((row) => row.split(' => '));

describe.each(
  Object.entries({
    arithmetic: `
      0.1+0.2 => 0.3
      2^10 => 1024
      2**10 => 1024
      2^-2 => 0.25
      -2^2 => -4
      sqrt(16) => 4
      17 % 5 => 2
      17%5 => 2
      -7 % 3 => 2
      7 % -3 => -2
      6 × 7 => 42
      6x7 => 42
      84 ÷ 2 − 1 => 41
      2(3 + 4) => 14
      [2 + 3] * 4 => 20
      5! => 120
      3² + √16 => 13
      1/3*3 => 1
      1/3*3 - 1 => 0
      floor(1/3*3) => 1
      1/3 => 0.3333333333 (rounded)
      2^64 => 18446744073709551616
      2^1000 => 1.071508607 times 10 to the power of 301 (rounded)
      1e3 + .5 => 1000.5
      Math.sqrt(81) => 9
      cbrt(-27) => -3
      log10(1000) + log(8, 2) + ln(e) => 7
      sin(pi) => 0
      sin(30 degrees) => 0.5
      round(2.675,2) => 2.68
      sum([1, 2, 3]) => 6
      median(9, 1, 4, 2) => 3
      min(3, 4) => 3
      2 + 2 = ? => 4`,
    separators: `
      1,200*3 => 3600
      1,234,567.89 + 0.11 => 1234568
      1,20,000 / 2 => 60000
      1 200 000 / 2 => 600000
      3,5 * 2 => 7
      1.234,50 * 2 => 2469
      max(100,200) => 200
      max(1,200, 300) => 1200
      sum($1,200,$300) => 1500
      sqrt(1,600) => 40`,
    money: `
      $19.99 * 3 => 59.97
      €1,200.10 - €0.20 => 1199.90
      £5 + 20 pence => 5.20
      five dollars and twenty cents times 3 => 15.60
      nineteen dollars ninety-nine times 2 => 39.98
      a dollar plus a $5 bill => 6
      50 cents * 3 => 150
      $2.5m / 5k => 500
      $20 an hour * 8 hours => 160
      $100 / 8 hours => 12.50
      $20 an hour * 8 => 160
      300 miles / 30 mpg * $3.50 per gallon => 35
      split $120 four ways => 30
      120 divided between 4 people => 30
      1000 * (1 + 0.05/365)^(365*30) => 4481.2286885245 (rounded)`,
    percentages: `
      15% of 80 => 12
      fifteen percent of eighty => 12
      80 + 15% => 92
      80 - 15% => 68
      80 - 10% - 10% => 64.8
      80 * 15% + 3 => 15
      50 / 10% => 500
      5% + 10% => 0.15
      20% off $80 => 64
      20% off 80 plus 10% tax => 70.4
      $80 with a 20% discount => 64
      18% tip on $45.50 => 8.19
      $50 plus 8.25% sales tax => 54.125
      twenty percent tip on a $86.40 bill => 17.28
      increase 80 by 15% => 92
      15% more than 80 => 92
      what percent of 80 is 12? => 15%
      12 is what percent of 80 => 15%
      12 out of 80 as a percentage => 15%
      percent change from 50 to 60 => 20%`,
    words: `
      What is twenty-one times two? => 42
      one hundred and five plus a thousand => 1105
      two hundred and three hundred => 500
      two million three hundred thousand and five minus five => 2300000
      twelve hundred divided by a dozen => 100
      1.1 million over 2 => 550000
      half a million minus 5 grand => 495000
      three point one four times two => 6.28
      point oh five times 100 => 5
      two and a half times four => 10
      two thirds of ninety => 60
      one and three quarters times 4 => 7
      1½ * 2 => 3
      half of 50 => 25
      six divided by two thirds => 9
      6 ÷ ½ => 12
      a half squared => 0.25
      a million and a half minus a quarter million => 1250000
      negative five plus 2 => -3
      the square root of 144 plus 1 => 13
      five squared => 25
      two to the power of ten => 1024
      two to the third power => 8
      2 raised to the 10th => 1024
      subtract 5 from 12 => 7
      add 5 and 3 => 8
      divide 10 by 4 => 2.5
      3 less than 10 => 7
      the average of 2, 4 and 9 => 5
      remainder when 17 is divided by 5 => 2
      10 / 3 to two decimal places => 3.33`,
    units: `
      5 miles in km => 8.04672 km
      convert 10kg to lbs => 22.0462262185 pounds (rounded)
      how many tablespoons are in a cup => 16 tablespoons
      how many days in a year => 365 days
      half a cup in teaspoons => 24 teaspoons
      3/4 cup * 2 => 1.5 cups
      1 1/2 cups in fl oz => 12 fluid ounces
      212°F in C => 100 degrees Celsius
      32 degrees fahrenheit to celsius => 0 degrees Celsius
      20 degrees in fahrenheit => 68 degrees Fahrenheit
      0 C in kelvin => 273.15 kelvins
      6 feet tall in cm => 182.88 cm
      -40 C to F => -40 degrees Fahrenheit
      minus ten celsius in fahrenheit => 14 degrees Fahrenheit
      5 feet 10 inches in cm => 177.8 cm
      5'10" in cm => 177.8 cm
      5 foot 10 in cm => 177.8 cm
      12 in in cm => 30.48 cm
      2 ft in in => 24 inches
      2 hours and 30 minutes in minutes => 150 minutes
      10 ft by 12 ft => 120 square feet
      1 acre in square feet => 43560 square feet
      1 sq ft to sq in => 144 square inches
      60 mph * 30 min => 30 miles
      100 miles / 2 hours => 50 miles per hour
      60 miles per hour in km/h => 96.56064 km per hour
      40 hours per week * 52 weeks => 2080 hours
      1 mile / 1 foot => 5280
      1 km + 500 m => 1.5 km
      3 kilowatt hours in watt-hours => 3000 watt hours
      2 GB in MB => 2000 megabytes
      1500 watts * 2 hours in kWh => 3 kWh`,
  }),
)('%s', (_, table) => {
  it.each(rows(table))('%s is %s', (expression, expected) => {
    expect(answer(expression)).toBe(expected);
  });
});

it.each([...MEASURES.values()])('reads $many by name', ({ one, many }) => {
  expect(answer(`1 ${one} * 2 in ${many}`)).toBe(`2 ${many}`);
  expect(answer(`two ${many} in ${many}`)).toBe(`2 ${many}`);
});

describe('precision', () => {
  it.each([
    ['5 miles in km', 2, '8.05 km (rounded)'],
    ['1.005', 2, '1.01 (rounded)'],
    ['-2.5', 0, '-3 (rounded)'],
    ['-0.001', 2, '0 (rounded)'],
    ['6 * 7', 2, '42'],
    ['2/3', 20, '0.66666666666666666667 (rounded)'],
  ])('%s to %i places is %s', (expression, precision, expected) => {
    expect(answer(expression, precision)).toBe(expected);
  });
});

describe('refusals', () => {
  it.each([
    ...['1/0', '0/0', '5 % 0', '0^-1', '1/(1/3*3-1)', 'tan(90 deg)'].map((text) => [text, 'divides by zero']),
    ...['9^9^9', '10^309', '1e999999999999', '1e300*1e300', 'sin(1e100)', '2^300 % 7'].map((text) => [
      text,
      'too large',
    ]),
    ...['1e-400', '1e-99999999999999999999', '0.5^99999'].map((text) => [text, 'too small']),
    ['171!', 'from 0 to 170'],
    ['sqrt(-4)', 'real numbers'],
    ['log(0)', 'positive'],
    ['sqrt(1, 2)', 'number of arguments'],
    ['5 miles in kg', 'miles cannot be turned into kg'],
    ['8 oz in cups', 'say fluid ounces'],
    ['20 C + 5 F', 'different scales'],
    ['100 dollars in euros', 'exchange rates'],
    ['$100 in pounds', 'exchange rates'],
    ['3 apples * 2', '"apples"'],
    ['ones(1e5,1e5)', '"ones"'],
    ['evaluate(1)', '"evaluate"'],
    ['constructor', '"constructor"'],
    ...['import("fs")', 'f(x)=f(x)', 'a=1', 'pi.constructor', '1:1e9', '1;2', '5 # 3', '1 < 2', 'true', 'null']
      .concat(['nineteen ninety', '2 +', '(1', '20% 80 5', '5 miles 3', '5 miles km', '0x1f', '1.2.3', '1.2.3 million'])
      .map((text) => [text, 'could not be read']),
    ['1 xor 2', '"xor"'],
    ['  ', 'empty'],
    ['1+'.repeat(250).concat('1'), '500 characters'],
    ['㎯'.repeat(400), '500 characters'],
    [`${'('.repeat(200)}1${')'.repeat(200)}`, '20 deep'],
    [Array(21).fill('2^.5').join('+'), 'at most 20'],
  ])('%s: %s', (expression, reason) => {
    expect(calculate(expression)).toContain(reason);
  });
});

describe('any input', () => {
  const options = { seed: 1, numRuns: 300 };

  it('adds and multiplies money to the cent', () => {
    const cents = fc.bigInt(0n, 10n ** 15n);
    const dollars = (amount) => `${(amount / 100n).toLocaleString('en-US')}.${String(amount % 100n).padStart(2, '0')}`;
    const property = fc.property(cents, cents, fc.bigInt(1n, 999n), (a, b, count) => {
      const expected = dollars(a * count + b).replace(/,|\.00$/g, '');
      expect(answer(`$${dollars(a)} * ${count} + $${dollars(b)}`)).toBe(expected);
    });
    fc.assert(property, options);
  });

  it('gets a short reply without NaN or Infinity', () => {
    const token = fc.constantFrom(
      ...'0 1 2.5 1e308 170 ( ) + - * / ^ % ! , . of in to per miles hours f sqrt( log( tan( max( $ half million'.split(
        ' ',
      ),
    );
    const property = fc.property(fc.array(token, { maxLength: 9 }), (tokens) => {
      expect(calculate(tokens.join(' '))).toMatch(/^(?!.*(NaN|Infinity|undefined|_)).{1,250}$/);
    });
    fc.assert(property, options);
  });
});

it.each(['nine hundred four hundred', 'two hundred three hundred miles', '2 3 miles', 'one hundred ten ten percent'])(
  'does not join the two numbers of %s',
  (expression) => expect(calculate(expression)).toMatch(/^That could not be read/),
);
