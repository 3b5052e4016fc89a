import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { SearchIndex } from '@swaigkit/search';
import { openQuestions, type Questions } from '@swaigkit/search/questions/open-questions';
import { halfAt } from '@swaigkit/search/questions/scale';
import { openDocuments } from './documents.ts';
import { type Faq, MAX_FAQS, MAX_WORDINGS } from './faq.ts';
import { readFaqFile } from './faq-file.ts';
import type { Settings } from './options.ts';

/** A FAQ, or a passage of a document. */
export interface Answer {
  text: string;
  source: string;
  score: number;
  faq?: Faq;
}

export interface Found {
  /** One FAQ, or passages with the best first. It is empty when nothing fits. */
  answers: Answer[];
  /** Other FAQs that come close. */
  related: Faq[];
  /** The best candidate, whether it fits or not. */
  closest: Answer | undefined;
}

interface Opened {
  questions: Questions | undefined;
  index: SearchIndex | undefined;
}

const MAX_PASSAGES = 3;
const MAX_RELATED = 3;
/** The score of an index that parts answers from strays. */
const PASSAGE_CUT = 0.3;
/** A FAQ was written to be the answer, so a passage has to beat it by this much. */
const FAQ_LEAD = 0.1;
/** A related question scores at least this share of the threshold. */
const RELATED_SHARE = 0.8;
/** Every request asks whether the agent is ready, and must not start a failing build again. */
const RETRY_AFTER_MS = 5000;

function gatherFaqs({ faqs = [], faqsFile }: Settings, warn: (message: string) => void): Faq[] {
  const all = [faqs, faqsFile ?? []].flatMap((given) => (typeof given === 'string' ? readFaqFile(given, warn) : given));
  const wordings = all.reduce((sum, { alternatives }) => sum + 1 + alternatives.length, 0);
  if (all.length <= MAX_FAQS && wordings <= MAX_WORDINGS) return all;
  throw new RangeError(
    `"faqs" holds ${all.length} FAQs in ${wordings} wordings, and the limits are ${MAX_FAQS} and ${MAX_WORDINGS}. ` +
      'Move some to "knowledgeBasePath".',
  );
}

/** All that the agent can answer from. The agent's per-request copies share it. */
export class Library {
  readonly faqs: Faq[];
  private readonly settings: Settings;
  private readonly documents: string | undefined;
  private readonly warn: (message: string) => void;
  private opening: Promise<Opened> | undefined;
  private failedAt = Number.POSITIVE_INFINITY;

  constructor(settings: Settings, warn: (message: string) => void) {
    const { knowledgeBasePath: path } = settings;
    if (path && !existsSync(path)) {
      throw new Error(`"knowledgeBasePath" is "${path}", which does not exist. Name a folder or a .swsearch file.`);
    }
    this.settings = settings;
    this.warn = warn;
    this.documents = path && resolve(path);
    this.faqs = gatherFaqs(settings, warn);
  }

  open(): Promise<Opened> {
    if (this.opening && Date.now() - this.failedAt < RETRY_AFTER_MS) return this.opening;
    this.failedAt = Number.POSITIVE_INFINITY;
    this.opening = this.load();
    this.opening.catch(() => {
      this.failedAt = Date.now();
    });
    return this.opening;
  }

  /** Frees the worker. `open` starts it again. */
  async close(): Promise<void> {
    const { opening } = this;
    this.opening = undefined;
    const opened = await opening?.catch(() => undefined);
    await Promise.all([opened?.questions?.close(), opened?.index?.close()]);
  }

  async search(query: string, category: string | undefined): Promise<Found> {
    const { questions, index } = await this.open();
    const [matches = [], results = []] = await Promise.all([
      questions?.match({ text: query, category }),
      index?.search(query, { count: MAX_PASSAGES }),
    ]);
    const faqs = matches.map(({ position, score }) => {
      const faq = this.faqs[position] as Faq;
      return { faq, score, text: faq.answer, source: faq.source ?? `the FAQ "${faq.question}"` };
    });
    const passages = results.map(({ content, score, metadata: { filename, section } }) => ({
      text: content.trim(),
      source: section ? `${filename}, ${section}` : filename,
      score: halfAt(PASSAGE_CUT, score),
    }));

    const { threshold } = this.settings;
    const fits = ({ score }: Answer): boolean => score >= threshold;
    const [faq, fitting] = [faqs.find(fits), passages.filter(fits)];
    const answers = faq && faq.score + FAQ_LEAD >= (fitting[0]?.score ?? 0) ? [faq] : fitting;
    const related = faqs.filter((other) => other !== answers[0] && other.score >= threshold * RELATED_SHARE);
    return {
      answers,
      related: related.slice(0, MAX_RELATED).map((other) => other.faq),
      closest: answers[0] ?? [...faqs, ...passages].sort((a, b) => b.score - a.score)[0],
    };
  }

  private async load(): Promise<Opened> {
    const options = { model: this.settings.model, onWarning: this.warn };
    const entries = this.faqs.map(({ question, alternatives, answer, keywords, categories }) => ({
      wordings: [...new Set([question, ...alternatives])],
      answer,
      keywords,
      categories,
    }));
    const index = this.documents ? await openDocuments(this.documents, this.settings.cacheDir, options) : undefined;
    try {
      return { index, questions: entries.length > 0 ? await openQuestions(entries, options) : undefined };
    } catch (error) {
      await index?.close();
      throw error;
    }
  }
}
