import { resolve } from 'node:path';
import type { HttpClient } from '@swaigkit/kit';
import { type Faq, isUrl, MAX_FAQS, MAX_WORDINGS } from './faq.ts';
import { checkFaqFile, type FileReader, isDataFile, readFaqFile } from './faq-file.ts';
import type { Settings } from './params.ts';
import type { FaqReading } from './sources.ts';

function withinLimits(all: Faq[]): Faq[] {
  const wordings = all.reduce((sum, { alternatives }) => sum + 1 + alternatives.length, 0);
  if (all.length <= MAX_FAQS && wordings <= MAX_WORDINGS) return all;
  throw new RangeError(
    `"faqs" holds ${all.length} FAQs in ${wordings} wordings, and the limits are ${MAX_FAQS} and ${MAX_WORDINGS}. ` +
      'Move some to "knowledge_base_path".',
  );
}

/** The FAQs that were given, followed by those of the files or pages. Each is read once. */
export class FaqList {
  /** Undefined until the files have been read. */
  faqs: Faq[] | undefined;
  /** What reading had to say, until it is logged. */
  readonly warnings: string[] = [];
  private readonly given: Faq[];
  private readonly sources: string[];
  private readonly cacheDir: string | undefined;
  private readonly http: () => HttpClient;

  constructor({ faqs, faqs_file, cache_dir }: Settings, reader: FileReader | undefined, http: () => HttpClient) {
    const sources = [faqs, faqs_file].filter((source) => typeof source === 'string');
    for (const source of sources) checkFaqFile(source);
    this.given = Array.isArray(faqs) ? faqs : [];
    // The working folder may change before a later reading.
    this.sources = sources.map((source) => (isUrl(source) ? source : resolve(source)));
    this.cacheDir = cache_dir && resolve(cache_dir);
    this.http = http;
    if (sources.length === 0) this.faqs = withinLimits(this.given);
    else if (reader && sources.every(isDataFile)) {
      const read = sources.flatMap((path) => readFaqFile(path, reader, (message) => this.warnings.push(message)));
      this.faqs = withinLimits([...this.given, ...read]);
    }
  }

  /** The FAQs as they are to be spoken. */
  async load(): Promise<Faq[]> {
    const { readSource, withoutMarkup } = await import('./sources.ts');
    if (!this.faqs) {
      const cache = { folder: this.cacheDir };
      const readings = await Promise.all(this.sources.map((source) => readSource(source, this.http, cache)));
      this.faqs = withinLimits([...this.given, ...readings.flatMap(({ faqs }) => faqs)]);
      this.warnings.push(...readings.flatMap(({ warnings }) => warnings));
    }
    return this.faqs.map(withoutMarkup);
  }
}

/**
 * Reads a file or a web page of FAQs as the `faq` skill does, to show what callers will be told.
 *
 * For a URL, pass a client such as `kit.http`.
 *
 * @example
 * const { faqs, warnings, leftOut } = await readFaqs('faq.docx');
 */
export async function readFaqs(source: string, http?: HttpClient): Promise<FaqReading> {
  const { readSource, withoutMarkup } = await import('./sources.ts');
  const reading = await readSource(source, () => {
    if (http) return http;
    throw new TypeError('readFaqs needs a client such as kit.http to fetch it.');
  });
  return { ...reading, faqs: withinLimits(reading.faqs).map(withoutMarkup) };
}
