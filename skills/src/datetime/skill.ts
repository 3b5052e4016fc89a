import { FunctionResult, type PromptSection, plainText, SkillBase, z } from '@swaigkit/core';
import { once, param } from '@swaigkit/kit';
import type * as Answers from './answers.ts';
import { findZone, UTC, type Zone } from './zones.ts';

const params = once(() =>
  z.object({
    default_timezone: z
      .string()
      .refine((name) => findZone(name).length === 1, {
        error: ({ input }) =>
          `"${input}" does not name one time zone: use an IANA name such as "America/Chicago", ` +
          'a zone name such as "Central time", or an offset such as "UTC+5:30"',
      })
      .optional()
      .describe(
        'The zone for questions that name none: an IANA name, a zone name or abbreviation, or an offset. ' +
          "Default: the agent's `timeZone`, or UTC where it has none",
      ),
    language: param.language.optional(),
    region: param.region
      .optional()
      .describe("The country, which decides the order of day and month. Default: the language's"),
  }),
);

const place = (purpose: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(`${purpose}: a city, state, country, time zone or UTC offset.`);

/**
 * Tells the time and date anywhere, and works out what "next Friday at three" means.
 *
 * - Times are in `default_timezone`, or else the agent's `timeZone`, or else UTC.
 * - It knows about 7,300 cities, countries, and the states of the US, Canada and Australia. An unknown place never
 *   becomes UTC. A shared name resolves where one time covers 85% of its people (London), and a region at 92% with a
 *   caveat (Texas). Otherwise the reply lists the choices (Springfield, IST).
 * - `EST` and the like mean that region's clock all year, and `CST` is US Central.
 * - A bare hour from 12 to 7 is in the afternoon, and "next Friday" is next week's. The reply says what was assumed,
 *   and keeps a limit such as "before 3pm". Ranges and bare months are refused.
 * - Phrases are read in `language`, or else as English. Replies and the names of places are English.
 */
export class DateTimeSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'datetime';
  static override readonly SKILL_DESCRIPTION = 'The time and date anywhere, spoken dates, and time zone conversion';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** A program may ask for the prompt of an instance that it never added. */
  #hasAgent = false;

  override registerTools(): void {
    this.#hasAgent = true;
    const wording = this.params.language ? "in the caller's words or in English" : 'in English';
    const where = z.object({ timezone: place('Only if the caller names a place') });
    this.defineTool({
      name: 'get_current_time',
      description: 'Use when you need the time now, here or anywhere else.',
      parameters: where,
      handler: ({ timezone }) => this.#answer(({ tellTime }, setting) => tellTime(timezone, setting)),
    });
    this.defineTool({
      name: 'get_current_date',
      description: "Use when you need today's date or weekday, here or anywhere else.",
      parameters: where,
      handler: ({ timezone }) => this.#answer(({ tellDate }, setting) => tellDate(timezone, setting)),
    });
    this.defineTool({
      name: 'resolve_datetime',
      description: 'Use to turn a spoken day or time into an exact one, or to convert a time to another time zone.',
      parameters: z.object({
        phrase: z.string().describe(`One day or time ${wording}, such as "next Friday at three" or "in 90 minutes".`),
        timezone: place('Where the phrase applies, if the caller says'),
        to_timezone: place('Where to convert it to, if anywhere'),
      }),
      handler: ({ phrase, timezone, to_timezone }) =>
        this.#answer(({ resolvePhrase }, setting) =>
          resolvePhrase({ phrase, place: timezone, target: to_timezone }, setting),
        ),
    });
  }

  override getPromptSections(): PromptSection[] {
    return [
      {
        title: 'Dates and times',
        body: `Never guess the date or the time. Unless the caller names a place, times are in ${this.#zone().label}.`,
        bullets: [
          `Use ${this.toolName('get_current_time')} for the time now and ${this.toolName('get_current_date')} for today's date.`,
          `Use ${this.toolName('resolve_datetime')} for phrases such as "next Friday at three" and to convert between time zones.`,
          'If a place is unknown or ambiguous, or a reply says that something was assumed, check with the caller.',
          'Say times as people do, without seconds or names such as America/Chicago.',
        ],
      },
    ];
  }

  #zone(): Zone {
    const { default_timezone: own } = this.params;
    if (own) return findZone(own)[0] as Zone;
    if (!this.#hasAgent || !this.kit.hasTimeZone) return UTC;
    const id = this.kit.timeZone;
    return { id, label: id };
  }

  async #answer(ask: (answers: typeof Answers, setting: Answers.Setting) => Promise<string>): Promise<FunctionResult> {
    const answers = await import('./answers.ts');
    const { language, region } = this.params;
    const setting = { now: this.kit.now().getTime(), home: this.#zone(), language, region };
    return new FunctionResult(plainText(await ask(answers, setting)));
  }
}
