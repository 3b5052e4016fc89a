import { foldText, passageText } from '@swaigkit/search';
import { type Faq, isUrl } from './faq.ts';
import type { Opened } from './library.ts';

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
  /** Other FAQs that come close. Without an answer, the caller may have meant one of them. */
  related: Faq[];
  /** The best candidate, whether it fits or not. */
  closest: Answer | undefined;
}

const MAX_PASSAGES = 3;
const MAX_RELATED = 3;
/** The score of an index that parts answers from strays. */
const PASSAGE_CUT = 0.3;
/** A FAQ was written to be the answer, so a passage has to beat it by this much. */
const FAQ_LEAD = 0.1;
/** A related question scores at least this share of the threshold. */
const RELATED_SHARE = 0.8;

/** Bends an index's score so that its cut lands on 0.5, as that of a FAQ does. One threshold then serves both. */
const passageScore = (score: number): number => Number((score ** (Math.log(0.5) / Math.log(PASSAGE_CUT))).toFixed(4));

export function inCategory({ faqs }: Opened, category: string): Faq[] {
  const wanted = foldText(category);
  return faqs.filter(({ categories }) => categories.some((name) => foldText(name) === wanted));
}

export async function search(
  { faqs: all, questions, index }: Opened,
  query: string,
  category: string | undefined,
  threshold: number,
): Promise<Found> {
  const [matches = [], results = []] = await Promise.all([
    questions?.match({ text: query, category }),
    index?.search(query, { count: MAX_PASSAGES }),
  ]);
  const faqs = matches.map(({ position, score }) => {
    const faq = all[position] as Faq;
    return { faq, score, text: faq.answer, source: faq.source ?? `the FAQ "${faq.question}"` };
  });
  const passages = results.map((result) => {
    const { filename, section } = result.metadata;
    // A citation is spoken, and a URL does not bear that.
    const source = [isUrl(filename) ? 'the website' : filename, section].filter(Boolean).join(', ');
    return { text: passageText(result), source, score: passageScore(result.score) };
  });

  const fits = ({ score }: Answer): boolean => score >= threshold;
  const [faq, fitting] = [faqs.find(fits), passages.filter(fits)];
  const answers = faq && faq.score + FAQ_LEAD >= (fitting[0]?.score ?? 0) ? [faq] : fitting;
  const related = faqs.filter(
    (other, at) =>
      other !== answers[0] &&
      other.score >= threshold * RELATED_SHARE &&
      // Nobody can choose between two that read the same.
      !faqs.slice(0, at).some(({ faq: { question } }) => question === other.faq.question),
  );
  return {
    answers,
    related: related.slice(0, MAX_RELATED).map((other) => other.faq),
    closest: answers[0] ?? [...faqs, ...passages].sort((a, b) => b.score - a.score)[0],
  };
}
