import { FunctionResult, type JsonObject, plainText, type ToolContext } from '@swaigkit/core';
import {
  type Answers,
  askAgain,
  Interview,
  type InterviewOutcome,
  type InterviewPlan,
  type InterviewQuestion,
  questionWording,
  readProgress,
  writeProgress,
} from '@swaigkit/kit';
import { PLACEHOLDER } from './fields.ts';

type ToolName = 'start_questions' | 'submit_answer' | 'correct_answer';

/** One form, as its tools see it. */
export interface Gathering extends Omit<InterviewPlan, 'questions' | 'retries' | 'describe'> {
  /** Tells its records from those of the agent's other forms. */
  name: string;
  questions(context: ToolContext): Promise<readonly InterviewQuestion[]>;
  maxRetries: number;
  confirmationTemplate?: string | undefined;
  completionMessage?: string | undefined;
  /** The key in `global_data` that holds the progress. Without one it stands at the top. */
  namespace: string | undefined;
  /** Says which form this is, where the agent has another form or a survey. */
  scope: string | undefined;
  /** The name to define a tool under, and the name that the model knows it by. */
  definedName(tool: ToolName): string;
  knownName(tool: ToolName): string;
}

type Reply = FunctionResult | string;

interface Said {
  answer?: string | undefined;
  confirmed_by_user?: boolean | undefined;
  field?: string | undefined;
}

/** A required question is asked again at least this often before the form moves on. */
const REQUIRED_RETRIES = 4;

/** A value is cut off from the text around it, so that "$" before "{name}" cannot form a template either. */
function filled(template: string, answers: Answers): string {
  return template.replace(PLACEHOLDER, (_, name: string) => {
    const value = Object.hasOwn(answers, name.trim()) ? String(answers[name.trim()]) : 'not given';
    return plainText(value)
      .replace(/^\{/, ' {')
      .replace(/[$%@]$/, '$& ');
  });
}

const passOn = ({ scope, knownName }: Gathering): string =>
  scope ? ` Pass the answer to ${knownName('submit_answer')}.` : '';

function next(gathering: Gathering, { asked: open, answers, missing }: Interview): string {
  const { confirmationTemplate: template, completionMessage, knownName } = gathering;
  if (open)
    return `Ask (${open.id}): ${questionWording(open)}${open.required ? '' : ' To skip, submit "skip".'}${passOn(gathering)}`;
  if (missing.length > 0)
    return `There are no more questions, but the form is incomplete without: ${missing.join(', ')}. Tell the caller so. If they give it after all, call ${knownName('correct_answer')}.`;
  const closing = [template && `Tell the caller: "${filled(template, answers)}"`, completionMessage].filter(Boolean);
  const correction = `If they correct anything, call ${knownName('correct_answer')}.`;
  return `All the questions ${gathering.scope ? 'of this form ' : ''}are complete. ${closing.join(' ') || 'Thank the caller.'} ${correction}`;
}

const SETTLED = {
  kept: 'The earlier answer stays.',
  skipped: 'Skipped.',
  given_up: 'That could not be used, so it is left out.',
  restarted: 'The answers are cleared, and the form starts over.',
  too_late: 'The answers are handed in already, so they can only be corrected one by one.',
};

function replyTo(
  outcome: InterviewOutcome,
  question: InterviewQuestion,
  tool: string,
  correct: string,
  then: string,
): string {
  switch (outcome.is) {
    case 'unconfirmed':
      return (
        `Not saved yet. Read this back and ask the caller to confirm it: ${plainText(outcome.spoken)}\n` +
        `If they agree, call ${tool} again with the same answer and confirmed_by_user true. If not, call it with their correction.`
      );
    case 'denied':
      return `Not saved. Ask again, and offer to take it letter by letter: ${questionWording(question)}`;
    case 'unusable':
      return `Not saved. ${askAgain(outcome.problem)}: ${questionWording(question)}`;
    case 'overtaken':
      return `Not saved. ${plainText(outcome.problem)} Only if the caller meant to change it, call ${correct}. Send one answer at a time. ${then}`;
    case 'stored':
      return `Saved. ${outcome.workedOut ? `Say it back to the caller: ${outcome.workedOut}. ` : ''}${then}`;
    default:
      return `${SETTLED[outcome.is]} ${then}`;
  }
}

interface Begun {
  gathering: Gathering;
  questions: readonly InterviewQuestion[];
  interview: Interview;
}

const named = ({ questions }: Begun, field: string): InterviewQuestion | undefined =>
  questions.find(({ id }) => id === field) ??
  questions.find(({ id }) => id.toLowerCase() === field.trim().toLowerCase());

const noSuchField = ({ questions }: Begun): string =>
  `There is no such field. Use one of: ${questions.map(({ id }) => id).join(', ')}.`;

async function begin(gathering: Gathering, context: ToolContext): Promise<Begun> {
  const { namespace } = gathering;
  const questions = await gathering.questions(context);
  const retries = ({ required }: InterviewQuestion): number =>
    Math.max(required ? REQUIRED_RETRIES : 0, gathering.maxRetries);
  const data = namespace ? (context.globalData[namespace] ?? {}) : context.globalData;
  // The questions go into each record, since they may differ from call to call.
  const describe = (): JsonObject => ({
    form: gathering.name,
    questions: questions.map(({ id, text }) => ({ id, text })),
  });
  const plan = { ...gathering, questions, describe, retries, needsRequired: true };
  return { gathering, questions, interview: new Interview(plan, readProgress(data as JsonObject), context) };
}

function withProgress({ gathering: { namespace }, questions, interview }: Begun, reply: string): FunctionResult {
  const data = writeProgress(questions, interview.progress);
  return new FunctionResult(reply).updateGlobalData(namespace ? { [namespace]: data } : data);
}

async function take(begun: Begun, question: InterviewQuestion, tool: ToolName, args: Said): Promise<FunctionResult> {
  const { gathering, interview } = begun;
  const { knownName } = gathering;
  const outcome = await interview.answer(question, args.answer ?? '', args.confirmed_by_user);
  const { failed, entries, pending } = interview.progress;
  const wayOut =
    failed && !pending && entries.has(failed.id) ? ' To leave the earlier answer as it is, submit "keep".' : '';
  const then = next(gathering, interview);
  const again = outcome.is === 'denied' || outcome.is === 'unusable' ? passOn(gathering) : '';
  const reply = replyTo(outcome, question, knownName(tool), knownName('correct_answer'), then) + again + wayOut;
  return withProgress(begun, reply);
}

export async function start(gathering: Gathering, over: boolean | undefined, context: ToolContext): Promise<Reply> {
  const begun = await begin(gathering, context);
  if (!over) return next(gathering, begun.interview);
  const { is } = await begun.interview.restart();
  return withProgress(begun, `${SETTLED[is]} ${next(gathering, begun.interview)}`);
}

export async function submit(gathering: Gathering, args: Said, context: ToolContext): Promise<Reply> {
  const begun = await begin(gathering, context);
  const { interview } = begun;
  const { asked, progress } = interview;
  const unchanged = (why = ''): string => `Nothing was changed. ${why}${next(gathering, interview)}`;
  if (!asked) return unchanged();
  const question = args.field ? named(begun, args.field) : asked;
  if (!question) return `${noSuchField(begun)} ${next(gathering, interview)}`;
  if (question !== asked && progress.entries.has(question.id))
    return unchanged(`(${question.id}) is settled. To change it, call ${gathering.knownName('correct_answer')}. `);
  const repeated = !args.field && (await interview.repeated(args.answer ?? '', args.confirmed_by_user));
  if (!repeated) return take(begun, question, 'submit_answer', args);
  return unchanged(
    `That was the answer to (${repeated.id}). If the caller gives it for (${asked.id}) too, send it with field "${asked.id}". `,
  );
}

export async function correct(
  gathering: Gathering,
  args: Said & { field: string },
  context: ToolContext,
): Promise<Reply> {
  const begun = await begin(gathering, context);
  const question = named(begun, args.field);
  return question ? take(begun, question, 'correct_answer', args) : noSuchField(begun);
}
