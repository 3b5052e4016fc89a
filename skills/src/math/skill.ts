import { FunctionResult, type PromptSection, plainText, SkillBase, z } from '@swaigkit/core';
import { once, param } from '@swaigkit/kit';
import { readCalculation } from '@swaigkit/spoken';
import { LIMITS } from './limits.ts';

const params = once(() =>
  z.object({
    precision: z
      .number()
      .int()
      .min(0)
      .max(20)
      .optional()
      .describe('Decimal places that answers are rounded to, halves away from zero. Without it, up to 10'),
    language: param.language.optional(),
    region: param.region.optional().describe("The country, which decides the decimal mark. Default: the language's"),
  }),
);

/**
 * Works out sums, percentages and unit conversions in exact decimals.
 *
 * - It reads `+ - * / ^ ** % ! × ÷`, number words, fractions, thousands separators, currency signs, percentages (`20%
 *   off 80`) and units (`5 miles in km`). Volumes are US ones, and there are no exchange rates.
 * - With `language` it reads that language's numbers and common operations too. Units and functions stay English.
 * - Its functions are roots, powers, logarithms (`log` is natural), trigonometry, `abs`, `round`, `floor`, `ceil`,
 *   `mod`, `sum`, `min`, `max`, `mean` and `median`. An expression is checked against an allow list, and never run as
 *   code.
 * - It works to 64 digits. It takes 500 characters, brackets 20 deep, values from 1e-308 to 1e308, exponents to
 *   100,000, factorials to 170, and 20 powers or scientific functions.
 */
export class MathSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'math';
  static override readonly SKILL_DESCRIPTION = 'Arithmetic, percentages and unit conversions in exact decimals';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override registerTools(): void {
    const { precision, language, region } = this.params;
    this.defineTool({
      name: 'calculate',
      description: 'Use for any arithmetic, percentage or unit conversion. It has no exchange rates.',
      parameters: z.object({
        expression: z
          .string()
          .describe(
            'One calculation, such as "$19.99 * 3", "15% of 80", "80 + 15%", "sqrt(2) ^ 3" or "5 miles in km". ' +
              'log is the natural logarithm; log10 is base 10.' +
              (language || region
                ? ' Write numbers as the caller would, with their decimal mark, and a space after a comma in a list.'
                : ''),
          ),
      }),
      handler: async ({ expression }) => {
        const { calculate } = await import('./calculate.ts');
        const isLocal = (language ?? region) && expression.length <= LIMITS.characters;
        const local = isLocal ? await readCalculation(expression, { language, region }) : undefined;
        return new FunctionResult(plainText(calculate(expression, precision, local)));
      },
    });
  }

  override getPromptSections(): PromptSection[] {
    return [
      {
        title: 'Calculations',
        body: `Use ${this.toolName('calculate')} for arithmetic, percentages and unit conversions. Never work them out yourself.`,
        bullets: [
          'Send the whole calculation as one expression.',
          'Say the answer with its unit or currency, and no more digits than the caller needs.',
        ],
      },
    ];
  }
}
