/** What one expression may ask for. Together they bound its time and memory. */
export const LIMITS = {
  characters: 500,
  nesting: 20,
  /** Every value on the way lies within 10^-308 and 10^308, or is zero. */
  magnitude: 308,
  exponent: 100_000,
  factorial: 170,
  /** Powers, roots, logarithms, factorials and trigonometry, which each cost up to milliseconds. */
  slowSteps: 20,
} as const;

/** Why an expression has no answer, as a sentence for the model. */
export class Refusal extends Error {}
