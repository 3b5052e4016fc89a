/** A unit that callers name. */
export interface Measure {
  /** What stands for it in a rewritten expression. */
  symbol: string;
  /** Its size, as mathjs reads it. */
  size: string;
  one: string;
  many: string;
  spelling: RegExp;
}

// Size, singular, plural, other spellings. Volumes are US measures: mathjs's own spoons are metric, and its
// year has 365.25 days. Only these units exist, so "c" is never a coulomb and "f" never a farad.
const TABLE: [string, string, string, string][] = [
  ['1 mm', 'mm', 'mm', 'millimet(?:er|re)s?'],
  ['1 cm', 'cm', 'cm', 'centimet(?:er|re)s?'],
  ['1 km', 'km', 'km', 'kms|kilomet(?:er|re)s?'],
  ['1 m', 'meter', 'meters', 'm|metres?'],
  ['1 inch', 'inch', 'inches', ''],
  ['1 ft', 'foot', 'feet', 'ft'],
  ['1 yd', 'yard', 'yards', 'yds?'],
  ['1852 m', 'nautical mile', 'nautical miles', 'nmi'],
  ['1 mi', 'mile', 'miles', 'mi'],
  ['1 acre', 'acre', 'acres', ''],
  ['1 hectare', 'hectare', 'hectares', 'ha'],
  ['1 ml', 'ml', 'ml', 'cc|millilit(?:er|re)s?'],
  ['1 l', 'liter', 'liters', 'l|litres?'],
  ['4.92892159375 ml', 'teaspoon', 'teaspoons', 'tsps?'],
  ['0.5 floz', 'tablespoon', 'tablespoons', 'tbsps?'],
  ['1 floz', 'fluid ounce', 'fluid ounces', 'fl\\.? ?oz'],
  ['1 cup', 'cup', 'cups', ''],
  ['1 pint', 'pint', 'pints', 'pt'],
  ['1 quart', 'quart', 'quarts', 'qt'],
  ['4.54609 l', 'imperial gallon', 'imperial gallons', 'uk gallons?'],
  ['1 gallon', 'gallon', 'gallons', 'gal|us gallons?'],
  ['1 ug', 'microgram', 'micrograms', 'mcg'],
  ['1 mg', 'mg', 'mg', 'milligrams?'],
  ['1 kg', 'kg', 'kg', 'kgs|kilos?|kilograms?'],
  ['1 g', 'gram', 'grams', 'g'],
  ['1 oz', 'ounce', 'ounces', 'oz'],
  ['1 lb', 'pound', 'pounds', 'lbs?'],
  ['1 stone', 'stone', 'stone', 'stones'],
  ['1 tonne', 'metric ton', 'metric tons', 'tonnes?'],
  ['1 ton', 'US ton', 'US tons', 'tons?'],
  ['1 kWh', 'kWh', 'kWh', 'kilowatt[ -]hours?'],
  ['1 Wh', 'watt hour', 'watt hours', 'wh|watt-hours?'],
  ['1 ms', 'millisecond', 'milliseconds', 'ms'],
  ['1 s', 'second', 'seconds', 's|secs?'],
  ['1 minute', 'minute', 'minutes', 'mins?(?! ?\\()'],
  ['1 h', 'hour', 'hours', 'h|hrs?'],
  ['1 day', 'day', 'days', ''],
  ['1 week', 'week', 'weeks', 'wks?'],
  ['730 h', 'month', 'months', 'mo'],
  ['365 day', 'year', 'years', 'yrs?'],
  ['1 degC', 'degree Celsius', 'degrees Celsius', '(?:deg(?:rees?)? ?)?(?:c|celsius|centigrade)'],
  ['1 degF', 'degree Fahrenheit', 'degrees Fahrenheit', '(?:deg(?:rees?)? ?)?(?:f|fahrenheit)'],
  ['1 K', 'kelvin', 'kelvins', 'degrees? kelvin'],
  ['1 deg', 'degree', 'degrees', 'deg'],
  ['1 rad', 'radian', 'radians', 'rad'],
  ['1 kJ', 'kJ', 'kJ', 'kilojoules?'],
  ['1 J', 'joule', 'joules', 'j'],
  ['4184 J', 'kcal', 'kcal', '(?:kilo)?calories?'],
  ['1 BTU', 'BTU', 'BTU', 'btus'],
  ['1 kW', 'kW', 'kW', 'kilowatts?'],
  ['1 W', 'watt', 'watts', 'w'],
  ['1 hp', 'horsepower', 'horsepower', 'hp'],
  ['1 V', 'volt', 'volts', 'v'],
  ['1 A', 'amp', 'amps', 'amperes?'],
  ['1 N', 'newton', 'newtons', ''],
  ['1 psi', 'psi', 'psi', ''],
  ['1 bar', 'bar', 'bar', 'bars'],
  ['1 kPa', 'kPa', 'kPa', 'kilopascals?'],
  ['1 atm', 'atmosphere', 'atmospheres', 'atm'],
  ['1 b', 'bit', 'bits', ''],
  ['1 Mb', 'megabit', 'megabits', 'mbit'],
  ['1 Gb', 'gigabit', 'gigabits', 'gbit'],
  ['1 B', 'byte', 'bytes', ''],
  ['1 kB', 'kilobyte', 'kilobytes', 'kb'],
  ['1 MB', 'megabyte', 'megabytes', 'mb'],
  ['1 GB', 'gigabyte', 'gigabytes', 'gb'],
  ['1 TB', 'terabyte', 'terabytes', 'tb'],
  ['1 MiB', 'MiB', 'MiB', 'mebibytes?'],
  ['1 GiB', 'GiB', 'GiB', 'gibibytes?'],
];

/** The units by symbol, a longer name before any name that it contains. */
export const MEASURES: ReadonlyMap<string, Measure> = new Map(
  TABLE.map(([size, one, many, others]) => {
    const symbol = `_${one.toLowerCase().replaceAll(' ', '_')}`;
    const names = [many.toLowerCase(), one.toLowerCase(), others].filter(Boolean).join('|');
    return [symbol, { symbol, size, one, many, spelling: new RegExp(`(?<![a-z_])(?:${names})(?![a-z_])`, 'g') }];
  }),
);

/** Names for one unit over another. */
export const RATES: Record<string, string> = {
  mph: '_mile/_hour',
  kph: '_km/_hour',
  kmh: '_km/_hour',
  knot: '_nautical_mile/_hour',
  knots: '_nautical_mile/_hour',
  mpg: '_mile/_gallon',
  mbps: '_megabit/_second',
  gbps: '_gigabit/_second',
};
