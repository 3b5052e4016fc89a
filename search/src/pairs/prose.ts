import { folded } from '../rank/terms.ts';
import { BOLD, LABELLED, type Line, MARKED, NUMBERED, parseLines, type RawLine } from './lines.ts';
import { cite, noPairs, type Pairs } from './pair.ts';
import { hasQuestionMark, isClosing, isImprint, isRhetorical, isTitle, looksAsked } from './wording.ts';

const MAX_QUESTION_LENGTH = 300;
const MAX_CATEGORY_LENGTH = 100;

const isSetOff = ({ rank }: Line): boolean => rank > LABELLED && rank <= BOLD;
const isHeading = (line: Line): boolean => isSetOff(line) && line.rank < BOLD;
/** "Can't find your answer?", which may stand above a list as well as below it. */
const invitesQuestions = ({ words }: Line): boolean => isClosing(words) && !/^ready/i.test(words);

/** Whether it reads as a question, wherever it stands. */
function asks(line: Line | undefined): boolean {
  if (!line || line.answers || line.role === 'row' || line.role === 'end') return false;
  if (line.rank <= LABELLED) return true;
  if (line.words.length > MAX_QUESTION_LENGTH) return false;
  return isSetOff(line) && !line.rest ? looksAsked(line.words) && !isTitle(line.words) : hasQuestionMark(line.words);
}

/** A table of contents is a run of lines that each come again further on, as a question or a heading. */
function contentsOf(lines: Line[]): { entries: Set<Line>; listed: Set<Line> } {
  const lastAt = new Map<string, number>();
  for (const [at, line] of lines.entries()) {
    const isName = !line.role && !line.answers && !/[.!]$/.test(line.text);
    if (asks(line) || line.rank <= NUMBERED || isName) lastAt.set(folded(line.words), at);
  }
  const runs: [entry: Line, target: Line][][] = [[]];
  for (const [at, line] of lines.entries()) {
    const bare = line.answers ? '' : folded(`${line.words} ${line.rest}`);
    // An entry may end in its page's number.
    const later = [bare, bare.replace(/ ?\d+$/, '')].map((key) => (key && lastAt.get(key)) || 0).find((to) => to > at);
    if (later) runs.at(-1)?.push([line, lines[later] as Line]);
    else runs.push([]);
  }
  const isList = (run: [Line, Line][]): boolean => run.filter(([, to]) => asks(to) || isSetOff(to)).length > 1;
  const found = runs.filter(isList).flat();
  return { entries: new Set(found.map(([entry]) => entry)), listed: new Set(found.map(([, target]) => target)) };
}

interface Open {
  question: Line;
  answer: string[];
  /** The number of the last item of a list in the answer. */
  counted?: number | undefined;
  isLabelled?: boolean;
}

/** Walks a document, and gives each line to a question, an answer or a category. */
class Pairing {
  private readonly found: Pairs = noPairs();
  private readonly lines: Line[];
  /** The ranks in which this document sets its questions. */
  private readonly questionRanks = new Set<number>();
  private readonly lastQuestionAt: number;
  /** The lines that a table of contents names. */
  private readonly listed: Set<Line>;
  private open: Open | undefined;
  private previous: Line | undefined;
  private headings: Line[] = [];
  /** Text that has stood outside any answer since the last question. */
  private strays: string[] = [];
  private isOver = false;
  /** The lines that head others. */
  private titles: Line[] | undefined;

  constructor(all: Line[]) {
    const { entries, listed } = contentsOf(all);
    const lines = all.filter((line) => !entries.has(line));
    this.lines = lines;
    this.listed = listed;
    for (const rank of new Set(lines.map((line) => line.rank))) {
      const peers = lines.filter(
        (line, at) =>
          line.rank === rank && !line.rest && !isTitle(line.words) && !isClosing(line.words) && !this.headsOthers(at),
      );
      if (peers.length > 0 && peers.filter(asks).length * 2 >= peers.length) this.questionRanks.add(rank);
    }
    this.lastQuestionAt = lines.findLastIndex((line) => asks(line) && !isClosing(line.words));
  }

  read(): Pairs {
    for (const [at, line] of this.lines.entries()) {
      if (line.role === 'end') this.close();
      else if (this.endsTheList(line, at)) this.leaveOut(line, true);
      else if (this.isQuestion(line, at)) this.ask(line, at);
      else if (this.isCategory(line, at)) this.head(line);
      else if (this.open) this.answer(this.open, line);
      else this.leaveOut(line, false);
    }
    this.close();
    this.reportStrays();
    return this.found;
  }

  /** Whether a question or a heading follows at once, so that this line has no answer of its own. */
  private headsOthers(at: number): boolean {
    const [line, next] = [this.lines[at] as Line, this.lines[at + 1]];
    if (line.rest || !next) return false;
    if (isHeading(next) && next.rank <= line.rank) return true;
    const isName = next.rank === BOLD ? !next.rest && !/[:.!]$/.test(next.words) : this.listed.has(next);
    if (isName && !asks(line) && (next.rank === line.rank || this.listed.has(next))) return true;
    return asks(next) && !isRhetorical(next.words) && (next.rank <= BOLD || !asks(line));
  }

  private endsTheList(line: Line, at: number): boolean {
    if (line.rank === LABELLED || line.answers || (this.open && this.open.answer.length === 0 && !isSetOff(line)))
      return false;
    if (at > this.lastQuestionAt) return isClosing(line.words) || isImprint(line.text);
    return isSetOff(line) && !line.rest && invitesQuestions(line);
  }

  private isQuestion(line: Line, at: number): boolean {
    const { open } = this;
    if (line.rank === MARKED) return looksAsked(line.words) || !this.headsOthers(at);
    if (line.rank === LABELLED) return true;
    if (line.answers || line.role) return false;
    if (
      this.lines[at + 1]?.answers &&
      !line.rest &&
      (!open || open.answer.length > 0) &&
      /:/.test(this.lines[at + 1]?.text.slice(0, 12) ?? '')
    )
      return true;
    if (open?.question.rank === MARKED) return false;
    if (this.listed.has(line) && !asks(line)) return !this.headsOthers(at) && !isClosing(line.words);
    if (isSetOff(line)) return this.isSetOffQuestion(line, at);
    if (!this.previous && line.rank !== NUMBERED && invitesQuestions(line)) return false;
    if (!open) return asks(line) && !(this.isOver && at > this.lastQuestionAt);
    if (open.question.rank < NUMBERED) return false;
    if (line.rank === NUMBERED) {
      const isStep = line.number === 1 ? open.answer.at(-1)?.endsWith(':') : line.number === (open.counted ?? -1) + 1;
      const isNext = line.number === (open.question.number ?? -1) + 1;
      // In a list of things to check, each question follows the last at once.
      if (isStep && open.counted && asks(this.lines[at - 1])) return false;
      return asks(line)
        ? isNext || (!isStep && open.question.rank === NUMBERED)
        : isNext && !isStep && !asks(this.lines[at + 1]);
    }
    if (open.question.rank === NUMBERED || isRhetorical(line.words)) return false;
    if (Boolean(line.isItem) !== Boolean(open.question.isItem) || open.answer.at(-1)?.endsWith(':')) return false;
    if (!asks(line))
      return (
        open.answer.length > 0 &&
        !line.runsOn &&
        looksAsked(line.words) &&
        !/[.!:]$/.test(line.text) &&
        line.text.length < MAX_CATEGORY_LENGTH
      );
    // Where questions have a line or a paragraph to themselves, one that does not is part of an answer.
    if (line.rest) return Boolean(open.question.rest);
    return !/[.!] \p{Lu}/u.test(line.words) || (open.answer.length > 0 && !line.runsOn && !asks(this.lines[at + 1]));
  }

  private isSetOffQuestion(line: Line, at: number): boolean {
    const { open } = this;
    const isWithin = open !== undefined && line.rank > open.question.rank;
    if (asks(line)) {
      if (isWithin && line.rank === BOLD && isRhetorical(line.words)) return false;
      const next = this.lines[at + 1];
      // "Need help with an order?" may head the questions on orders.
      return !(
        next &&
        next.rank !== line.rank &&
        this.headsOthers(at) &&
        asks(next) &&
        (next.rank > line.rank || next.rank <= LABELLED)
      );
    }
    const { previous } = this;
    if (
      line.number &&
      previous?.rank === line.rank &&
      line.number === (previous.number ?? -1) + 1 &&
      line.number !== (open?.counted ?? -1) + 1
    )
      return !this.headsOthers(at);
    // Among questions that share a paragraph with their answers, "Note:" is still part of an answer.
    if (line.rest)
      return (
        previous?.rank === BOLD &&
        Boolean(previous.rest) &&
        previous.isItem === line.isItem &&
        !line.runsOn &&
        !line.text.includes(`${line.words.replace(/:$/, '')}:`)
      );
    if (isWithin || isTitle(line.words) || !this.questionRanks.has(line.rank)) return false;
    if (line.rank === BOLD && /[:.!]$/.test(line.words) && !/^(i|my)\b/i.test(line.words)) return false;
    if (line.rank === BOLD && open?.answer.length === 0) return false;
    return at + 1 < this.lines.length && !this.headsOthers(at);
  }

  private isCategory(line: Line, at: number): boolean {
    const { open } = this;
    if (line.rank === MARKED) return true;
    if (line.answers || line.role || line.rest || open?.question.rank === MARKED) return false;
    if (isHeading(line)) {
      const isPart = open !== undefined && line.rank > open.question.rank && open.question.rank > LABELLED;
      return !isPart || this.headsOthers(at);
    }
    if (open?.answer.length === 0 || !this.headsOthers(at) || isHeading(this.lines[at + 1] as Line)) return false;
    if (line.rank === BOLD) return !/[.!]$/.test(line.words) && line.words.length <= MAX_CATEGORY_LENGTH;
    const isName = /^\p{Lu}[^\d.!?:@]*:?$/u.test(line.words) && line.words.split(' ').length <= 4;
    const standsAlone = !open || /[.!)]$/.test(open.answer.at(-1) ?? '') || !/\p{Ll}/u.test(line.words);
    return isName && standsAlone && !line.isItem && !line.runsOn;
  }

  private ask(question: Line, at: number): void {
    this.close();
    this.reportStrays();
    // A heading of the questions' own rank is a category only if nothing but a question followed it.
    const above = this.lines[at - 1];
    if (isHeading(question)) this.headings = this.headings.filter((one) => one.rank <= question.rank || one === above);
    this.open = { question, answer: question.rest ? [question.rest] : [] };
    this.previous = question;
    this.isOver = false;
  }

  private head(line: Line): void {
    this.close();
    this.headings = [...this.headings.filter(({ rank }) => rank < line.rank), line];
    if (isTitle(line.words) || line.level === 1) this.found.leftOut.push(line.text);
  }

  private answer(open: Open, line: Line): void {
    // "A." may also begin a list that goes on with "B.".
    const isLabel = line.answers && (open.answer.length === 0 || /^\w+ ?:/.test(line.text));
    if (isLabel && open.isLabelled) {
      this.found.warnings.push(
        `${cite(open.question.words)} has a second answer, ${cite(line.words)}. Put its question above it.`,
      );
    }
    open.isLabelled ||= isLabel;
    const isDoubtful =
      open.question.rank !== MARKED &&
      open.answer.length > 0 &&
      !line.isItem &&
      !line.runsOn &&
      line.number === undefined;
    if (isDoubtful && asks(line) && !isRhetorical(line.words) && !isClosing(line.words) && !/[.!] /.test(line.words)) {
      this.found.warnings.push(
        `${cite(line.words)} was read as part of the answer to ${cite(open.question.words)}. If it is a question of its own, write it as the others are written.`,
      );
    }
    open.counted = line.number ?? open.counted;
    const text = isLabel ? line.words : line.text;
    if (text) open.answer.push(text);
  }

  private leaveOut(line: Line, endsList: boolean): void {
    if (endsList) {
      this.close();
      this.isOver = true;
    }
    this.found.leftOut.push(line.text);
    if (!this.isOver && (this.found.pairs.length > 0 || line.answers)) this.strays.push(line.text);
  }

  private reportStrays(): void {
    const [first] = this.strays.splice(0);
    if (first)
      this.found.warnings.push(
        `the text from ${cite(first)} is under no question, and was left out. If callers need it, put a question above it.`,
      );
  }

  private close(): void {
    if (!this.open) return;
    const { question, answer } = this.open;
    this.open = undefined;
    const place = `the question ${cite(question.words)}`;
    if (answer.length === 0) {
      this.found.warnings.push(`${place} has no answer, and was left out. Write one below it, or remove it.`);
      this.found.leftOut.push(question.text);
      return;
    }
    const named = this.headings.filter(({ words }) => !isTitle(words) && words.length <= MAX_CATEGORY_LENGTH);
    const categories = named.filter((line) => !this.isDocumentTitle(line)).map(({ words }) => words.replace(/:$/, ''));
    this.found.pairs.push({ place, question: question.words, answer: answer.join('\n'), categories, more: [] });
  }

  private isDocumentTitle(line: Line): boolean {
    if (line !== this.lines[0] && line.level !== 1) return false;
    this.titles ??= this.lines.filter(
      (other, at) =>
        !asks(other) &&
        !isClosing(other.words) &&
        (isHeading(other) || (other.rank >= BOLD && /^[^.!]{1,40}$/.test(other.text) && this.headsOthers(at))),
    );
    return !this.titles.some((other) => other !== line && other.rank === line.rank);
  }
}

/** The questions and answers of a document. */
export function prosePairs(raw: RawLine[]): Pairs {
  return new Pairing(parseLines(raw)).read();
}
