// What the commands and the simulator use of core's inside. None of it is public.

export { activeInspector, PARTS, Runnable, setInspector } from './agent/runnable.ts';
export { ownSignature, type ServiceParts } from './agent/service-parts.ts';
export { isTimeZone, withClock } from './base/clock.ts';
export { isPublicAddress } from './base/http/addresses.ts';
export { basicHeader } from './base/http/basic-auth.ts';
export { HttpClient, OutboundError, type OutboundReply, retryAfterMs } from './base/http/client.ts';
export { BASE_HEADERS, bufferedBody, HttpError, json, parseJsonBody, type Reply } from './base/http/message.ts';
export { below, parseRoute, trimSlash } from './base/http/paths.ts';
export {
  copyRecord,
  isPlain,
  isRecord,
  messageOf,
  needBoolean,
  needFunction,
  needHttpUrl,
  needKeys,
  needList,
  needNumber,
  needOneOf,
  needString,
  needText,
  optional,
  refuse,
  snakeCase,
} from './base/input/check.ts';
export { withDeadline } from './base/input/deadline.ts';
export { envText } from './base/input/env.ts';
export { nearest, suggest } from './base/input/suggest.ts';
export { Lru } from './base/lru.ts';
export { signatureHeaders } from './base/security/signature.ts';
export { ROLES } from './call/records-api/api-key.ts';
export { JWT_ALGORITHMS } from './call/records-api/jwt-options.ts';
export { OUTCOME_HEADER } from './call/run-tool.ts';
export { scrubCodes } from './call/scrub-codes.ts';
export { toMarkdown } from './document/prompt/markdown.ts';
export { languagesIn } from './document/speech/languages.ts';
export { deepMerge } from './document/swml/amend.ts';
export type { Finding } from './document/swml/finding.ts';
export { PAY_STRINGS } from './document/swml/pay-strings.ts';
export { fromCgi } from './hosting/cgi.ts';
export { type Listening, listen } from './hosting/listen.ts';
export { readStream, sendNode } from './hosting/node-transport.ts';
export { manifestIn } from './skill/discovery.ts';
export { loadedIn } from './skill/loaded-skill.ts';
export { parameterSchema } from './skill/parameter-schema.ts';
export { COMMON_PARAMS, marksOf } from './skill/params.ts';
export { findSkill, isSkillClass } from './skill/registry.ts';
export { SCOPE } from './skill/scope/scope.ts';
export { type CalendarEvent, calendarEventOf } from './store/calendar/event.ts';
export { iCalendarPieces, toICalendar } from './store/calendar/icalendar.ts';
export { VAULT } from './store/records/archive.ts';
export { MAX_BODY, needKind } from './store/records/call-record.ts';
export { givenUp, isGivenUp, requeue } from './store/records/given-up.ts';
export { DEFAULT_RECORDS_FILE, defaultLocation } from './store/records/location.ts';
export { triesOf } from './store/records/recipients.ts';
export { bodyOf, restore } from './store/records/restore.ts';
export { usesNodeSqlite } from './store/sqlite/open.ts';
export { stateStoreAt } from './store/state/location.ts';
export { startTrial } from './store/trial.ts';
export { parseArguments } from './tool/arguments.ts';
export { dataMapFindings } from './tool/data-map/findings.ts';
export { compilePattern } from './tool/data-map/pattern.ts';
export {
  FUNCTIONS,
  type FunctionCall,
  keyIn,
  lowerAscii,
  type Part,
  type Prefix,
  parsePath,
  parseTemplate,
  type Reference,
  sourceOf,
  type Template,
  type TemplateFunction,
  templatesIn,
} from './tool/data-map/template.ts';
export { PROMPT_VARIABLES } from './tool/data-map/template-faults.ts';
export { entriesOf, hasBody, mapStrings, namesOf, splitUserinfo, whyNeverSelected } from './tool/data-map/wire.ts';
export { describeAt } from './tool/describe.ts';
export { changeSwitches, switchedOff } from './tool/guards/switchboard.ts';
export { HOOK_TOOLS } from './tool/hooks.ts';
export { branchesOf, requiredOf } from './tool/json-schema.ts';
export { RECORD_FORMATS } from './tool/result/verbs.ts';
export { needToolName } from './tool/tool.ts';
