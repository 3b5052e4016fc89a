import { FunctionResult, type JsonObject, plainText, type ToolContext } from '@swaigkit/core';
import {
  askAgain,
  hearAnswer,
  Interview,
  type InterviewOutcome,
  type InterviewPlan,
  type InterviewQuestion,
  questionWording,
  reachableQuestions,
  readProgress,
  writeProgress,
} from '@swaigkit/kit';

/** One survey, as its tools see it. */
export interface Survey extends InterviewPlan {
  readonly name: string;
  readonly conclusion: string;
  /** The key in `global_data` that holds a call's progress. */
  readonly progressKey: string;
  /** The agent is there for this survey: it gets every tool, whatever the questions are. */
  readonly isMainTask: boolean;
  /** The agent has other questions to ask too, so each reply must say whose it is. */
  readonly hasRivals: boolean;
}

type Reply = FunctionResult | string;

const SETTLED = {
  skipped: 'Skipped.',
  kept: 'The earlier answer stays.',
  given_up: 'That could not be used, and there are no tries left, so the question is passed over.',
  restarted: 'The answers are cleared, and the survey starts over.',
  too_late: 'The answers are handed in already, so they can only be corrected one by one.',
};

function replyTo(outcome: InterviewOutcome, question: InterviewQuestion, passOn: string, then: string): string {
  const again = `(${question.id}): ${questionWording(question)}${passOn}`;
  switch (outcome.is) {
    case 'unusable':
      return `Not recorded. ${askAgain(outcome.problem)} ${again}`;
    case 'denied':
      return `Not recorded. Ask again, and offer to take it letter by letter ${again}`;
    case 'unconfirmed':
      return (
        `Not recorded yet. Read this back and ask the caller to confirm it: ${plainText(outcome.spoken)}\n` +
        `If they agree, send the same answer to (${question.id}) with confirmed_by_user true. If not, send their correction.${passOn}`
      );
    case 'overtaken':
      return `Not recorded. ${plainText(outcome.problem)} Send it again only if the caller meant it as a correction. ${then}`;
    case 'stored':
      return `Recorded. ${outcome.workedOut ? `Say it back to the caller: ${outcome.workedOut}. ` : ''}${then}`;
    default:
      return `${SETTLED[outcome.is]} ${then}`;
  }
}

/** One call of a survey's tool. */
export class Turn {
  private readonly survey: Survey;
  private readonly context: ToolContext;
  private readonly interview: Interview;
  private readonly passOn: string;

  /** `answerTool` is `answer_question` as the model knows it. */
  constructor(survey: Survey, answerTool: string, context: ToolContext) {
    const progress = readProgress((context.globalData[survey.progressKey] ?? {}) as JsonObject);
    this.survey = survey;
    this.context = context;
    this.interview = new Interview(survey, progress, context);
    this.passOn = survey.hasRivals ? ` Pass the answer to ${answerTool}.` : '';
  }

  next(): string {
    const { name, conclusion, hasRivals } = this.survey;
    const { open } = this.interview;
    return open
      ? `Ask (${open.id}): ${questionWording(open)}${this.passOn}`
      : `The survey ${hasRivals ? `"${name}" ` : ''}is complete. Tell the caller: "${conclusion}"`;
  }

  answer(id: string, said: string, agreed: boolean | undefined): Promise<Reply> {
    return this.take(id, (question) => this.interview.answer(question, said, agreed));
  }

  skip(id: string): Promise<Reply> {
    return this.take(id, (question) => this.interview.skip(question));
  }

  progress(): string {
    const {
      answers,
      progress: { entries },
    } = this.interview;
    const left = reachableQuestions(this.survey.questions, entries).filter(({ id }) => !entries.has(id)).length;
    return `Answered: ${Object.keys(answers).length}. Left: ${left > 0 ? `at most ${left}` : 'none'}.`;
  }

  /** Reads an answer, and records nothing. */
  async check(id: string, said: string): Promise<string> {
    const question = this.find(id);
    if (!question) return this.unknown();
    if (!question.required && !said.trim()) return 'That is valid: the question may be skipped.';
    const reading = await hearAnswer(question, said, this.survey.clock, this.context);
    return 'problem' in reading
      ? `That cannot be used. ${plainText(reading.problem)}`
      : `That is valid, as ${plainText(reading.spoken)}. It is not recorded yet.`;
  }

  private async take(id: string, act: (question: InterviewQuestion) => Promise<InterviewOutcome>): Promise<Reply> {
    const { interview } = this;
    const { questions, progressKey } = this.survey;
    const question = this.find(id);
    if (!question) return `${this.unknown()} ${this.next()}`;
    if (!reachableQuestions(questions, interview.progress.entries).includes(question))
      return `Not recorded: that question does not apply to this caller. ${this.next()}`;
    const outcome = await act(question);
    const reply = replyTo(outcome, question, this.passOn, this.next());
    return new FunctionResult(reply).updateGlobalData({ [progressKey]: writeProgress(questions, interview.progress) });
  }

  private find(id: string): InterviewQuestion | undefined {
    const { questions } = this.survey;
    return (
      questions.find((question) => question.id === id) ??
      questions.find((question) => question.id.toLowerCase() === id.trim().toLowerCase())
    );
  }

  private unknown(): string {
    return `There is no such question. The ids are: ${this.survey.questions.map(({ id }) => id).join(', ')}.`;
  }
}
