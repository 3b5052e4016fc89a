export type {
  CalendarEvent,
  HttpClient,
  ICalendarOptions,
  OutboundReply,
  OutboundRequest,
} from '@swaigkit/core/for-kit';
export {
  CALL_TTL_SECS,
  calendarEventOf,
  callbackUrl,
  callerIdentity,
  DeadlineError,
  envText,
  isRecord,
  Lru,
  messageOf,
  needFunction,
  needText,
  ONE_TIME_CODE,
  OutboundError,
  patternOf,
  payVerbs,
  recordVerb,
  Secrets,
  sameText,
  snakeKeys,
  suggest,
  toICalendar,
  updateValue,
  waitInCall,
  wireSchema,
  withDeadline,
  withinPatternLimit,
} from '@swaigkit/core/for-kit';
export { isMonthFirstIn } from '@swaigkit/spoken/for-kit';
export { Allowance } from './allowance.ts';
export { askService } from './ask-service.ts';
export { type CallerNotes, callerInfo, collectCallerInfo, noteCaller } from './caller.ts';
export { callbackNumber, callingNumber, isWithheld } from './calling-number.ts';
export { type Complain, complainer, firstRepeat, firstRepeatedName } from './complain.ts';
export { readDestination } from './destination.ts';
export { detectLanguages, indexLanguages } from './detect-languages.ts';
export type { EitherCase } from './either-case.ts';
export { eitherCase, parseEitherCase } from './either-case.ts';
export { welcomeHandoff } from './handoff.ts';
export { hearAnswer } from './interview/hear.ts';
export { Interview, type InterviewOutcome, type InterviewPlan } from './interview/interview.ts';
export { type InterviewData, type InterviewProgress, readProgress, writeProgress } from './interview/progress.ts';
export {
  type AnswerLocale,
  type Answers,
  answerKey,
  askAgain,
  type InterviewQuestion,
  questionHints,
  questionWording,
  ratingValues,
} from './interview/question.ts';
export { rehearseQuestions } from './interview/rehearse.ts';
export { loopingQuestion, reachableQuestions } from './interview/route.ts';
export { checkAnswerKind, hearingOf, MAX_QUESTIONS } from './interview/schema.ts';
export type { Inferring, TypedAnswers } from './interview/typed-answers.ts';
export { defineKeypadTool } from './keypad/define.ts';
export type { KeypadAccount, KeypadTool } from './keypad/tool.ts';
export * as mcpTools from './mcp/index.ts';
export { notify } from './notify.ts';
export { once } from './once.ts';
export * as param from './param.ts';
export { plainValues } from './plain-values.ts';
export { isPlatformTool } from './platform-tools.ts';
export { claimSkills, filePath, PrefabAgent, type PrefabOptions } from './prefab-agent.ts';
export { queryLanguage } from './query-language.ts';
export { fillQuery, type Quotation, quote, shorten } from './quote.ts';
export {
  errorStatusReplies,
  replyOnMatch,
  type ServiceTrouble,
  serviceReplies,
  troubleOfStatus,
  unreachableReply,
} from './service-replies.ts';
export { keepOnTheSide } from './side-record.ts';
export { mayText } from './sms-destination.ts';
export { smsSegments, smsText } from './sms-text.ts';
export { speakable } from './speakable.ts';
export { switchVerb } from './switch-verb.ts';
export { tellToday, tellTodayOnce } from './today.ts';
export { unrecorded } from './unrecorded.ts';
export * as wallTime from './wall-time.ts';
export type { WebPage } from './web/page.ts';
export { checkSelectors, readWebPage } from './web/read.ts';
export { urlWith } from './web/url.ts';
