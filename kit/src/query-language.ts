import type { SkillBase } from '@swaigkit/core';

type Codes = string | readonly string[] | undefined;

/** What a search tool and the prompt say where callers may speak another language than what is searched. */
interface QueryLanguage {
  /** The description of the tool's `query`. */
  query: string;
  /** A bullet for the prompt. */
  rule: string;
}

/** `en` for `en-US`. A language of the agent may hold several codes, joined by commas. */
const primary = (codes: Codes): string[] =>
  [codes ?? []].flat().flatMap((code) =>
    code.split(',').map((tag) =>
      tag
        .trim()
        .toLowerCase()
        .replace(/[-_].*/, ''),
    ),
  );

/**
 * Words for a skill that searches text in the languages `content`, or undefined where every caller speaks one of those.
 * Callers speak the agent's languages and `callers`. Call it in `registerTools()` and `getPromptSections()`.
 */
export function queryLanguage({ kit }: SkillBase, callers: Codes, content: Codes): QueryLanguage | undefined {
  const spoken = [...primary(callers), ...primary(kit.languages.map(({ code }) => code))];
  const written = primary(content);
  const [main] = written;
  if (!main || spoken.every((code) => written.includes(code))) return undefined;
  const name = new Intl.DisplayNames('en', { type: 'language' }).of(main);
  return {
    query: `The caller's question, in full. Write it in ${name}, translating it if they speak another language`,
    rule: `Search in ${name}, whatever language the caller speaks, and answer in the caller's language.`,
  };
}
