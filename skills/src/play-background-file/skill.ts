import { FunctionResult, type JsonObject, type PromptSection, SkillBase, type SkillInput, z } from '@swaigkit/core';
import { firstRepeatedName, once } from '@swaigkit/kit';

const params = once(() => {
  const file = z.strictObject({
    key: z.string().regex(/^[\w-]+$/, 'expected letters, digits, dashes and underscores'),
    description: z.string().min(1),
    url: z.url({ protocol: /^https?$/ }),
    wait: z.boolean().default(false),
  });
  return z.object({
    files: z
      .array(file)
      .refine((files) => firstRepeatedName(files.map(({ key }) => key)) < 0, 'each key must differ')
      .default([])
      .describe(
        'Each `{ key, description, url, wait }`. With `wait`, the agent is silent until it ends. Give this or one of the next two',
      ),
    default_file_url: file.shape.url.optional().describe('What `play_background` plays when it is given no URL'),
    allowed_domains: z
      .array(
        z
          .string()
          .toLowerCase()
          .regex(/^[a-z\d-]+(\.[a-z\d-]+)+$/, 'expected a domain such as example.com'),
      )
      .default([])
      .describe('Lets `play_background` take any URL at these domains and their subdomains'),
  });
});

const TOOL = 'play_background_file';

/** The URL as the platform is to get it, if it is at one of `domains`. A brace could start a template. */
function allowedUrl(given: string, domains: readonly string[]): string | undefined {
  if (!URL.canParse(given) || /[{}]/.test(given)) return undefined;
  const { protocol, username, password, hostname, href } = new URL(given);
  const isListed = domains.some((domain) => `.${hostname}`.endsWith(`.${domain}`));
  return isListed && /^https?:$/.test(protocol) && !username && !password ? href : undefined;
}

const playsUrls = ({ default_file_url, allowed_domains }: z.output<ReturnType<typeof params>>): boolean =>
  default_file_url !== undefined || allowed_domains.length > 0;

/**
 * Lets the model start and stop audio behind the conversation.
 *
 * With `default_file_url` or `allowed_domains`, the tools are `play_background(file_url, wait)` and
 * `stop_background()`. The platform fetches the file, so a redirect from an allowed domain is not checked.
 */
export class PlayBackgroundFileSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = TOOL;
  static override readonly SKILL_DESCRIPTION = 'Plays audio files behind the conversation';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  constructor(given?: SkillInput<ReturnType<typeof params>>) {
    super(given);
    if (this.params.files.length === 0 && !playsUrls(this.params))
      throw new TypeError(`Skill "${TOOL}" needs "files", "default_file_url" or "allowed_domains": pass one of them.`);
  }

  override registerTools(): void {
    if (!playsUrls(this.params)) return;
    const { default_file_url: standard, allowed_domains: domains } = this.params;
    const places = domains.join(', ');
    const url = z.string().describe(`The URL of an audio file at ${places}`);
    const choice = domains.length > 0 ? { file_url: standard ? url.optional() : url } : {};
    this.defineTool({
      name: 'play_background',
      description: `Start audio behind the conversation.${standard ? ' It needs no URL for the usual audio.' : ''}`,
      parameters: z.looseObject({ ...choice, wait: z.boolean().default(false).describe('Stay silent until it ends') }),
      handler: ({ file_url: given, wait }) => {
        const chosen = !given || given === standard ? standard : allowedUrl(String(given), domains);
        if (chosen) return new FunctionResult('It is playing.').playBackgroundFile(chosen, wait);
        return `Nothing was played. ${places ? `The URL must be at ${places}` : 'Call it again without a URL'}.`;
      },
    });
    this.defineTool({
      name: 'stop_background',
      description: 'Stop the audio behind the conversation.',
      handler: () => new FunctionResult('It has stopped.').stopBackgroundFile(),
    });
  }

  override getDataMapTools(): JsonObject[] {
    if (this.params.files.length === 0) return [];
    const starts = this.params.files.map(({ key, description, url, wait }) => ({
      name: `start_${key}`,
      meaning: `plays ${description}`,
      output: new FunctionResult(`Say that you are about to play ${description}.`, true).playBackgroundFile(url, wait),
    }));
    const choices = [
      ...starts,
      { name: 'stop', meaning: 'stops it', output: new FunctionResult('It has stopped.').stopBackgroundFile() },
    ];
    const names = choices.map(({ name }) => name);
    const action = {
      type: 'string',
      enum: names,
      description: choices.map(({ name, meaning }) => `${name} ${meaning}`).join('; '),
    };
    const data_map = {
      expressions: choices.map(({ name, output }) => ({ string: '${args.action}', pattern: `^${name}$`, output })),
      output: { response: `Nothing was done. The action must be one of: ${names.join(', ')}.` },
    };
    const parameters = { type: 'object', properties: { action }, required: ['action'] };
    return [{ function: TOOL, description: 'Start or stop audio behind the conversation.', parameters, data_map }];
  }

  override getPromptSections(): PromptSection[] {
    const bullets = this.params.files.length > 0 ? [`Use ${this.toolName(TOOL)} to start or stop audio.`] : [];
    if (playsUrls(this.params))
      bullets.push(
        `Use ${this.toolName('play_background')} to start audio, and ${this.toolName('stop_background')} to stop it.`,
      );
    return [{ title: 'Background Audio', bullets }];
  }
}
