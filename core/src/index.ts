// The aliases are the names that SignalWire's SDKs use.
export * as z from 'zod';
export type { McpServerOptions } from './agent/ability-setters.ts';
export { AgentBase } from './agent/agent-base.ts';
export type { DebugEvent } from './agent/debug-events.ts';
export type { AgentOptions } from './agent/options.ts';
export type { CallReport, ReportContext, Summary } from './agent/report.ts';
export type { Transcript } from './agent/transcript.ts';
export type { AuditDetail, AuditEntry, AuditEvent } from './audit/audit-log.ts';
export type { AuditCheckpoint, AuditVerdict } from './audit/verify.ts';
export { ContextBuilder } from './contexts/builder.ts';
export type { Context, StepOptions } from './contexts/context.ts';
export type { GatherOptions, GatherQuestion, HistoryMode, Step } from './contexts/step.ts';
export {
  DataMap,
  type DataMapParameterOptions,
  type DataMapSettings,
  type ForeachOptions,
} from './data-map/data-map.ts';
export type { DataMapExpression, DataMapOutput, WebhookOptions } from './data-map/inputs.ts';
export {
  createExpressionTool,
  createSimpleApiTool,
  type ExpressionToolOptions,
  type SimpleApiToolOptions,
} from './data-map/shortcuts.ts';
export type { DynamicConfigCallback, RequestCallback, RoutingCallback } from './definition/definition.ts';
export type { VerifiedCaller } from './guards/verified-caller.ts';
export type { LambdaEvent, LambdaResult } from './hosting/lambda.ts';
export type { AzureRequest, AzureResult, ServerlessHandler } from './hosting/serverless.ts';
export type { JsonObject, JsonObject as SkillConfig } from './input/check.ts';
export type { Logger } from './log/logger.ts';
export { redact } from './log/redact.ts';
export type { LlmParams } from './prompt/llm-params.ts';
export type {
  PromptSection,
  PromptSection as SkillPromptSection,
  PromptSections,
  SectionContent,
} from './prompt/sections.ts';
export { type Erased, openRecords, type RecordArchive } from './records/archive.ts';
export type { CallRecord, RecordFilter } from './records/call-record.ts';
export type {
  AuditQuery,
  AuditRow,
  RecordRow,
  RecordStatus,
  RecordStore,
  RowQuery,
  SealedPart,
} from './records/record-store.ts';
export type { RecordCall, RecordContent, RecordName, Records, SavedRecord } from './records/records.ts';
export type { WebhookSettings } from './records/webhook.ts';
export { type ApiKeyEntry, type ApiRole, createApiKey } from './records-api/api-key.ts';
export type { JwtOptions } from './records-api/jwt-options.ts';
export type { RecordsApiOptions } from './records-api/options.ts';
export { FunctionResult, FunctionResult as SwaigFunctionResult } from './result/function-result.ts';
export type {
  Action,
  ConferenceOptions,
  ContextSwitch,
  HoldOptions,
  PaymentAction,
  PaymentParameter,
  PaymentPrompt,
  PayOptions,
  RecordOptions,
  RpcOptions,
  SmsOptions,
  TapOptions,
  ToolReply,
  WaitForUserOptions,
} from './result/options.ts';
export {
  WebhookError,
  type WebhookEvent,
  WebhookVerifier,
  type WebhookVerifierOptions,
} from './security/webhook-verifier.ts';
export { AgentServer, type AgentServerOptions } from './server/agent-server.ts';
export type { NodeMiddleware, RunningServer, ServeOptions } from './service/runnable.ts';
export { type ServiceOptions, SWMLService } from './service/swml-service.ts';
export type { ParameterInfo, ParameterInfo as ParameterSchemaEntry } from './skills/parameter-schema.ts';
export { type CommonSkillParams, type EnvParam, fromEnv, secret } from './skills/params.ts';
export {
  addSkillDirectory,
  listSkillsWithParams,
  registerSkill,
  type SkillInfo,
  type SkillParamsByName,
} from './skills/registry.ts';
export { SkillBase, type SkillClass, type SkillInput } from './skills/skill-base.ts';
export type { SwaigFields } from './skills/swaig-fields.ts';
export type { PatternHint, Pronunciation } from './speech/corrections.ts';
export type { Fillers } from './speech/fillers.ts';
export type { Language, Language as LanguageConfig } from './speech/languages.ts';
export { type MemoryStateOptions, MemoryStateStore } from './state/memory-store.ts';
export type { StateStore } from './state/state-store.ts';
export type { AiParams } from './swml/ai-params.ts';
export type { SwmlDocument, SwmlRequest, Verb } from './swml/document.ts';
export { plainText } from './swml/plain-text.ts';
export type { ToolOptions } from './tools/decorator.ts';
export type { JsonSchema } from './tools/json-schema.ts';
export type { RateLimit } from './tools/rules.ts';
export type {
  RawFunction,
  SwaigFunction,
  ToolArgs,
  ToolContext,
  ToolDefinition,
  ToolDefinition as SkillToolDefinition,
  ToolHandler,
  ToolInfo,
  ToolParameters,
  ToolRequest,
} from './tools/types.ts';
