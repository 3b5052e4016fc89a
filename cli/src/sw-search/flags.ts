import { InvalidArgumentError } from 'commander';

/** A comma-separated list that may be given more than once. Commas inside a glob's braces do not divide it. */
export function parseList(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(/,(?![^{]*\})/)];
}

export function parseModel(value: string): string | false {
  if (!value.trim()) throw new InvalidArgumentError('Use mini, a Hugging Face name, a folder or none.');
  return value === 'none' ? false : value;
}

export function parseCount(value: string): number {
  if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError('Use a whole number, 1 or more.');
  return Number(value);
}

export function parseScore(value: string): number {
  const score = value.trim() ? Number(value) : Number.NaN;
  if (!(score >= 0 && score <= 1)) throw new InvalidArgumentError('Use a number from 0 to 1.');
  return score;
}
