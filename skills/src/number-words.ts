const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');

const VALUES = new Map([
  ...SMALL.map((word, index) => [word, index] as const),
  ...TENS.map((word, index) => [word, 20 + 10 * index] as const),
]);
const SCALES = new Map(
  Object.entries({ dozen: 12, hundred: 100, thousand: 1e3, grand: 1e3, million: 1e6, billion: 1e9, trillion: 1e12 }),
);

const DIGIT = `(?:oh|${SMALL.slice(0, 10).join('|')})\\b`;
const TEN = `(?:${TENS.join('|')})(?:[ -](?:${SMALL.slice(1, 10).join('|')}))?\\b`;
const BELOW_100 = new RegExp(`\\b(?:${TEN}|(?:${SMALL.join('|')})\\b)`, 'g');
const DECIMALS = new RegExp(`\\bpoint((?: ${DIGIT})+| ${TEN}| (?:${SMALL.slice(10).join('|')})\\b| \\d+)`, 'g');
const SCALE = `(?:${[...SCALES.keys()].join('|')})\\b`;
// "and" continues a number only before its last part: "2 hundred and 5", but not "1 hundred and 2 hundred".
const SCALED = new RegExp(
  `(?<![\\w.])(?:(?:[\\d.]+|a) ?)?${SCALE}(?: ${SCALE}| [\\d.]+ ${SCALE}|(?: and)? \\d{1,3}(?:\\.\\d+)?(?![\\d/]| (?:hundred|dozen)))*`,
  'g',
);

function belowHundred(words: string): string {
  return String(words.split(/[ -]/).reduce((sum, word) => sum + (VALUES.get(word) ?? 0), 0));
}

function applyScales(run: string): string {
  if (/\.\d*\./.test(run)) return run;
  let total = 0;
  let group = 0;
  let largest = 0;
  for (const token of run.match(/[\d.]+|[a-z]+/g) ?? []) {
    const scale = SCALES.get(token);
    if (scale === undefined) {
      group += token === 'a' || token === 'and' ? 0 : Number(token);
    } else if (scale <= 100) {
      group = (group || 1) * scale;
    } else {
      total = scale > largest ? (total + group || 1) * scale : total + (group || 1) * scale;
      largest = Math.max(largest, scale);
      group = 0;
    }
  }
  // 15 digits drop the binary noise of products such as 1.1 * 1e6.
  return String(Number((total + group).toPrecision(15)));
}

/**
 * Rewrites the number words of lower-case English text as digits: "two hundred and five" is 205, "1.5 million"
 * is 1500000. Numbers that are merely said in a row stay apart: "three thirty" is "3 30".
 */
export function wordsToDigits(text: string): string {
  return text
    .replace(DECIMALS, (_, digits: string) => {
      return `point ${digits.replace(BELOW_100, belowHundred).replaceAll('oh', '0').replaceAll(' ', '')}`;
    })
    .replace(BELOW_100, belowHundred)
    .replace(/(?:(\d+) )?\bpoint (\d+)/g, (_, whole = '0', decimals) => `${whole}.${decimals}`)
    .replace(/\b(?:a|(?<![\d.])(\d+)) (dozen|[mb]illion) and a half\b/g, (_, count = 1, scale) => `${count}.5 ${scale}`)
    .replace(/(?<![\d.])(\d+) and (?:a|1) half\b/g, '$1.5')
    .replace(new RegExp(`\\bhalf (?:of )?a (?=${SCALE})`, 'g'), '0.5 ')
    .replace(new RegExp(`\\b(?:a )?quarter (?=${SCALE})`, 'g'), '0.25 ')
    .replace(SCALED, applyScales);
}
