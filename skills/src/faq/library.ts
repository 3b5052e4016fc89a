import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Questions } from '@swaigkit/search';
import type { Documents } from './documents.ts';
import type { Faq } from './faq.ts';
import type { FaqList } from './list.ts';
import type { Settings } from './params.ts';
import { categoriesOf } from './vocabulary.ts';

export interface Opened {
  faqs: Faq[];
  /** The commonest first. */
  categories: string[];
  questions: Questions | undefined;
  index: Documents | undefined;
}

/** All that the skill can answer from. Search loads when it opens. */
export class Library {
  private readonly list: FaqList;
  private readonly settings: Settings;
  private readonly documents: string | undefined;
  private readonly warn: (message: string) => void;
  private opening: Promise<Opened> | undefined;

  constructor(settings: Settings, list: FaqList, warn: (message: string) => void) {
    const { knowledge_base_path: path } = settings;
    if (path && !existsSync(path)) {
      throw new Error(`"knowledge_base_path" is "${path}", which does not exist. Name a folder or a .swsearch file.`);
    }
    this.settings = settings;
    this.warn = warn;
    this.documents = path && resolve(path);
    this.list = list;
  }

  open(): Promise<Opened> {
    this.opening ??= this.load().catch((error: unknown) => {
      this.opening = undefined;
      throw error;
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

  private async load(): Promise<Opened> {
    const { openQuestions } = await import('@swaigkit/search');
    const { openDocuments } = await import('./documents.ts');
    const faqs = await this.list.load();
    const options = { model: this.settings.model, onWarning: this.warn };
    const entries = faqs.map(({ question, alternatives, answer, keywords, categories }) => ({
      wordings: [question, ...alternatives],
      answer,
      keywords,
      categories,
    }));
    const index = this.documents ? await openDocuments(this.documents, this.settings.cache_dir, options) : undefined;
    try {
      const questions = entries.length > 0 ? await openQuestions(entries, options) : undefined;
      return { faqs, categories: categoriesOf(faqs), index, questions };
    } catch (error) {
      await index?.close();
      throw error;
    }
  }
}
