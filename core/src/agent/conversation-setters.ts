import { edit, mergedOf } from '../definition/scope.ts';
import {
  copyJson,
  copyRecord,
  isRecord,
  type JsonObject,
  needKeys,
  needList,
  needOneOf,
  needString,
  needText,
} from '../input/check.ts';
import { type LlmParams, parseLlmParams } from '../prompt/llm-params.ts';
import {
  addSection,
  type PromptSection,
  type PromptSections,
  parseSection,
  parseSections,
  replaceSection,
  type SectionContent,
} from '../prompt/sections.ts';
import { SWMLService } from '../service/swml-service.ts';
import { type PatternHint, type Pronunciation, parseHint, parsePronunciation } from '../speech/corrections.ts';
import { type Language, parseLanguage } from '../speech/languages.ts';
import type { AiParams } from '../swml/ai-params.ts';
import { parseVerb } from '../swml/document.ts';
import { promptText } from './template.ts';

/** Verbs that can run without answering the call. */
const BEFORE_ANSWER = [
  ...['transfer', 'execute', 'return', 'label', 'goto', 'request', 'switch', 'cond', 'if', 'eval', 'set', 'unset'],
  ...['hangup', 'send_sms', 'sleep', 'stop_record_call', 'stop_denoise', 'stop_tap', 'play', 'connect'],
];

const contentOf = (content: string | SectionContent): SectionContent =>
  isRecord(content) ? content : { body: needString(content, "A prompt section's content") };

function setSection<T extends ConversationSetters>(agent: T, section: PromptSection): T {
  return edit(agent, ({ promptSections }) => ({
    promptSections: replaceSection(promptSections, parseSection(section)),
  }));
}

/** The part of `AgentBase` that says what the agent says and hears: prompt, speech, data and call flow. */
export abstract class ConversationSetters extends SWMLService {
  /** Adds a section to the prompt. A title that is there already has its section extended. */
  promptAddSection(title: string, content: string | SectionContent = {}): this {
    const section = parseSection(contentOf(content), needText(title, "A prompt section's title"));
    return edit(this, ({ promptSections }) => ({ promptSections: addSection(promptSections, section) }));
  }

  /** Adds a subsection, and its parent if need be. */
  promptAddSubsection(parent: string, title: string, content: string | SectionContent = {}): this {
    return this.promptAddSection(parent, { subsections: [{ ...contentOf(content), title }] });
  }

  /** Extends a section, or adds it. */
  promptAddToSection(
    title: string,
    content: string | { body?: string; bullet?: string; bullets?: readonly string[] },
  ): this {
    if (typeof content === 'string') return this.promptAddSection(title, content);
    const { body, bullet, bullets = [] } = needKeys(content, ['body', 'bullet', 'bullets'], 'promptAddToSection');
    return this.promptAddSection(title, {
      body,
      bullets: [...(bullet ? [bullet] : []), ...needList(bullets, 'bullets')],
    });
  }

  promptHasSection(title: string): boolean {
    return mergedOf(this).promptSections.some((section) => section.title === title);
  }

  /** Sets the prompt as text. Sections, such as those of skills, follow it as Markdown. */
  setPromptText(text: string): this {
    return edit(this, () => ({ promptText: needString(text, 'The prompt') || undefined }));
  }

  /** The same as `setPromptText`. */
  setPrompt(text: string): this {
    return this.setPromptText(text);
  }

  /** Replaces the prompt's text and sections. Those of skills stay. */
  setPromptPom(sections: PromptSections): this {
    return edit(this, () => ({ promptText: undefined, promptSections: parseSections(sections) }));
  }

  /** The whole prompt as Markdown. */
  getPrompt(): string {
    return promptText(mergedOf(this));
  }

  /** Tells the model what to write when the call has ended. The result reaches `onSummary`. */
  setPostPrompt(text: string): this {
    return edit(this, () => ({ postPrompt: needString(text, 'The post-prompt') || undefined }));
  }

  getPostPrompt(): string | undefined {
    return mergedOf(this).postPrompt;
  }

  /** Sets the section titled Personality. */
  setPersonality(body: string): this {
    return setSection(this, { title: 'Personality', body });
  }

  /** Sets the section titled Goal. */
  setGoal(body: string): this {
    return setSection(this, { title: 'Goal', body });
  }

  /** Sets the section titled Instructions. */
  setInstructions(bullets: readonly string[]): this {
    return setSection(this, { title: 'Instructions', bullets });
  }

  /** Merges settings of the model for the conversation. */
  setPromptLlmParams(params: LlmParams): this {
    return edit(this, ({ promptParams }) => ({ promptParams: { ...promptParams, ...parseLlmParams(params) } }));
  }

  /** Merges settings of the model for the post-prompt. */
  setPostPromptLlmParams(params: LlmParams): this {
    return edit(this, ({ postPromptParams }) => ({
      postPromptParams: { ...postPromptParams, ...parseLlmParams(params) },
    }));
  }

  /** Adds a language, or replaces the one with the same name and code. The call starts in the first. */
  addLanguage(language: Language): this;
  addLanguage(name: string, code: string, voice: string, more?: Omit<Language, 'name' | 'code' | 'voice'>): this;
  addLanguage(first: Language | string, code?: string, voice?: string, more?: object): this {
    const added = parseLanguage(
      typeof first === 'string' ? ({ ...more, name: first, code, voice } as Language) : first,
    );
    return edit(this, ({ languages }) => {
      const twin = languages.findIndex(({ name, code }) => name === added.name && String(code) === String(added.code));
      return { languages: twin < 0 ? [...languages, added] : languages.with(twin, added) };
    });
  }

  /** Replaces the languages. */
  setLanguages(languages: readonly Language[]): this {
    return edit(this, () => ({ languages: needList(languages, 'setLanguages').map(parseLanguage) }));
  }

  /** Sets the platform's `multilingual` object, which takes the place of the languages. */
  setMultilingual(config: JsonObject & { languages: readonly JsonObject[] }): this {
    needList(config?.languages, 'setMultilingual: languages');
    return edit(this, () => ({ multilingual: copyRecord(config, 'setMultilingual') }));
  }

  /** Adds a word for speech recognition to listen for. */
  addHint(hint: string): this {
    return this.addHints([hint]);
  }

  /** Adds words for speech recognition to listen for, or patterns that correct it. */
  addHints(added: readonly (string | PatternHint)[]): this {
    return edit(this, ({ hints }) => ({ hints: [...hints, ...needList(added, 'addHints').map(parseHint)] }));
  }

  /** Corrects what speech recognition heard, by a regular expression. */
  addPatternHint(hint: PatternHint): this {
    return this.addHints([copyRecord(hint, 'A pattern hint')]);
  }

  /** Changes how a word is spoken. */
  addPronunciation(rule: Pronunciation): this;
  addPronunciation(replace: string, spoken: string, ignoreCase?: boolean): this;
  addPronunciation(first: Pronunciation | string, spoken?: string, ignoreCase?: boolean): this {
    const rule = parsePronunciation(
      typeof first === 'string' ? { replace: first, with: spoken as string, ignoreCase } : first,
    );
    return edit(this, ({ pronunciations }) => ({ pronunciations: [...pronunciations, rule] }));
  }

  /** Replaces the pronunciations. */
  setPronunciations(rules: readonly Pronunciation[]): this {
    return edit(this, () => ({ pronunciations: needList(rules, 'setPronunciations').map(parsePronunciation) }));
  }

  /** Sets one key in the `params` of the `ai` verb. */
  setParam<K extends string>(key: K, value: AiParams[K]): this {
    return this.setParams({ [needText(key, "A param's name")]: copyJson(value, `Param "${key}"`) });
  }

  /** Merges keys into the `params` of the `ai` verb. */
  setParams(added: AiParams): this {
    return edit(this, ({ params }) => ({ params: { ...params, ...copyRecord(added, 'Params') } }));
  }

  /** Merges keys into the data that each call starts with. The model can see it, so it is no place for credentials. */
  setGlobalData(data: JsonObject): this {
    return edit(this, ({ globalData }) => ({ globalData: { ...globalData, ...copyRecord(data, 'Global data') } }));
  }

  /** The same as `setGlobalData`. */
  updateGlobalData(data: JsonObject): this {
    return this.setGlobalData(data);
  }

  /** Adds a verb that runs while the phone still rings. */
  addPreAnswerVerb(name: string, config?: unknown): this {
    const verb = parseVerb(needOneOf(name, BEFORE_ANSWER, 'A verb before the answer'), config);
    if (['play', 'connect'].includes(name) && (config as JsonObject | undefined)?.auto_answer !== false) {
      this.log.warn(`"${name}" answers the call unless it has auto_answer: false.`);
    }
    return edit(this, ({ preAnswer }) => ({ preAnswer: [...preAnswer, verb] }));
  }

  /** Answers the call with these settings, such as `max_duration`, whatever `autoAnswer` says. */
  addAnswerVerb(config: JsonObject = {}): this {
    return edit(this, () => ({ answer: copyRecord(config, 'The answer verb') }));
  }

  /** Adds a verb between the answer and the AI. */
  addPostAnswerVerb(name: string, config?: unknown): this {
    return edit(this, ({ postAnswer }) => ({ postAnswer: [...postAnswer, parseVerb(name, config)] }));
  }

  /** Adds a verb that runs when the AI has ended. */
  addPostAiVerb(name: string, config?: unknown): this {
    return edit(this, ({ postAi }) => ({ postAi: [...postAi, parseVerb(name, config)] }));
  }

  clearPreAnswerVerbs(): this {
    return edit(this, () => ({ preAnswer: [] }));
  }

  /** Undoes `addAnswerVerb`, so that `autoAnswer` decides again. */
  clearAnswerVerbs(): this {
    return edit(this, () => ({ answer: undefined }));
  }

  clearPostAnswerVerbs(): this {
    return edit(this, () => ({ postAnswer: [] }));
  }

  clearPostAiVerbs(): this {
    return edit(this, () => ({ postAi: [] }));
  }
}
