import {
  copyJson,
  copyRecord,
  isRecord,
  type JsonObject,
  needBoolean,
  needKeys,
  needList,
  needNumber,
  needString,
  needText,
  needTexts,
  refuse,
  snakeCase,
  snakeKeys,
} from '../../base/input/check.ts';
import { type PatternHint, parseHint } from '../../document/speech/corrections.ts';
import { asData } from './data-json.ts';
import type { Action, ContextSwitch, HoldOptions, ToolReply, WaitForUserOptions } from './options.ts';
import { NO_NEWS } from './to-reply.ts';

const oneOrMore = (keys: string | readonly string[], what: string): string | string[] =>
  Array.isArray(keys) ? needTexts(keys, what) : needText(keys, what);

/** The half of `FunctionResult` that steers the conversation: the reply, speech, data, steps and settings. */
export class ConversationResult {
  /** What the model is told. It is not spoken as it stands. */
  response: NonNullable<ToolReply['response']>;
  /** What the platform is to do, in order. */
  action: Action[] = [];
  /** Whether the agent speaks before the actions run. */
  postProcess: boolean;

  constructor(response = '', postProcess = false) {
    this.response = needString(response, "A FunctionResult's response");
    this.postProcess = postProcess;
  }

  /** Replaces what the model is told. */
  setResponse(response: string): this {
    this.response = needString(response, "A FunctionResult's response");
    return this;
  }

  /** Gives the model data and an instruction as separate parts. */
  setToolResponse(toolResult?: unknown, toolPrompt?: string): this {
    const parts = copyJson({ tool_result: toolResult, tool_prompt: toolPrompt }, 'setToolResponse', asData);
    this.response = Object.keys(parts).length > 0 ? parts : '';
    return this;
  }

  /** With true, the agent speaks first and the actions run afterwards. Use it for a goodbye. */
  setPostProcess(postProcess: boolean): this {
    this.postProcess = needBoolean(postProcess, 'setPostProcess');
    return this;
  }

  /** Adds an action in the platform's own spelling. */
  addAction(name: string, data: unknown): this {
    this.action.push({ [needText(name, "An action's name")]: copyJson(data, `Action "${name}"`, asData) });
    return this;
  }

  /** Adds several actions in the platform's own spelling. */
  addActions(actions: readonly Action[]): this {
    this.action.push(...needList(actions, 'addActions').map((action) => copyRecord(action, 'Each action', asData)));
    return this;
  }

  /** Speaks the text word for word. Pass a caller's own words through `plainText` first. */
  say(text: string): this {
    return this.addAction('say', needText(text, 'say: text'));
  }

  /** Speaks the current language in another voice for the rest of the call, such as `elevenlabs.rachel`. */
  changeVoice(voice: string): this {
    return this.addAction('change_voice', needText(voice, 'changeVoice: voice'));
  }

  /** Ends the call. With `setPostProcess(true)` the agent says goodbye first. */
  hangup(): this {
    return this.addAction('hangup', true);
  }

  /** Leaves the AI; the call goes on with the verbs after it. */
  stop(): this {
    return this.addAction('stop', true);
  }

  /** Puts the caller on hold. A leading string is what the model should tell them first. */
  hold(timeout?: number | HoldOptions): this;
  hold(prompt: string, timeout?: number): this;
  hold(first: number | string | HoldOptions = {}, seconds?: number): this {
    let options = first as HoldOptions;
    if (typeof first === 'number') options = { timeout: first };
    if (typeof first === 'string') options = { prompt: first, timeout: seconds };
    const { prompt, timeout = 300, ...steps } = needKeys(options, ['timeout', 'prompt', 'step', 'timeoutStep'], 'hold');
    if (typeof timeout !== 'number' || Number.isNaN(timeout)) refuse('hold: timeout', 'a number of seconds', timeout);
    if (prompt) this.setToolResponse('status: on hold', prompt).setPostProcess(true);
    const held = Math.min(900, Math.max(0, Math.round(timeout)));
    return this.addAction('hold', steps.step || steps.timeoutStep ? { timeout: held, ...snakeKeys(steps) } : held);
  }

  /** Has the agent wait for the caller before it speaks again. */
  waitForUser(options: WaitForUserOptions = {}): this {
    const { enabled, timeout, answerFirst } = needKeys(options, ['enabled', 'timeout', 'answerFirst'], 'waitForUser');
    return this.addAction('wait_for_user', answerFirst ? 'answer_first' : (timeout ?? enabled ?? true));
  }

  /** Plays audio behind the conversation; with `wait`, the agent stays silent until it ends. */
  playBackgroundFile(file: string, wait = false): this {
    return this.addAction('playback_bg', { file: needText(file, 'playBackgroundFile: file'), wait: wait || undefined });
  }

  /** Stops the audio of `playBackgroundFile`. */
  stopBackgroundFile(): this {
    return this.addAction('stop_playback_bg', true);
  }

  /** Merges keys into the call's `global_data`. */
  updateGlobalData(data: JsonObject): this {
    return this.addAction('set_global_data', copyRecord(data, 'updateGlobalData', asData));
  }

  /** Replaces `global_data.semantic_state`, which is all that gates see of the call's data. */
  setSemanticState(state: JsonObject): this {
    return this.updateGlobalData({ semantic_state: copyRecord(state, 'setSemanticState', asData) });
  }

  /** Removes keys from the call's `global_data`. */
  removeGlobalData(keys: string | readonly string[]): this {
    return this.addAction('unset_global_data', oneOrMore(keys, 'removeGlobalData'));
  }

  /** Merges keys into the `meta_data` of the tools that share this one's `metaDataToken`. */
  setMetadata(data: JsonObject): this {
    return this.addAction('set_meta_data', copyRecord(data, 'setMetadata', asData));
  }

  /** Removes keys from the `meta_data` that `setMetadata` writes to. */
  removeMetadata(keys: string | readonly string[]): this {
    return this.addAction('unset_meta_data', oneOrMore(keys, 'removeMetadata'));
  }

  /** Moves to a step of the current context, or to `next`. `setValidSteps` does not restrict it. */
  swmlChangeStep(step: string): this {
    return this.addAction('change_step', needText(step, 'swmlChangeStep'));
  }

  /** Moves to another context. `setValidContexts` does not restrict it. */
  swmlChangeContext(context: string): this {
    return this.addAction('change_context', needText(context, 'swmlChangeContext'));
  }

  /** Replaces the system prompt for the rest of the call. */
  switchContext(options: ContextSwitch): this {
    needKeys(options, ['systemPrompt', 'userPrompt', 'consolidate', 'fullReset'], 'switchContext');
    const given = Object.entries(snakeKeys(options)).filter(([, value]) => value);
    if (given.length === 0) throw new TypeError('switchContext needs a systemPrompt, or another of its options.');
    return this.addAction('context_switch', Object.fromEntries(given));
  }

  /** Turns tools on or off. It reaches only tools with this tool's `metaDataToken`; by default all share one. */
  toggleFunctions(toggles: readonly { function: string; active: boolean }[]): this {
    const checked = needList(toggles, 'toggleFunctions').map((toggle) => ({
      function: needText(toggle?.function, 'toggleFunctions: function'),
      active: needBoolean(toggle.active, 'toggleFunctions: active'),
    }));
    return this.addAction('toggle_functions', checked);
  }

  /** Acts as if the caller had said `text`. */
  simulateUserInput(text: string): this {
    return this.addAction('user_input', needText(text, 'simulateUserInput'));
  }

  /** Adds words for speech recognition to listen for during this call. */
  addDynamicHints(hints: readonly (string | PatternHint)[]): this {
    return this.addAction('add_dynamic_hints', needList(hints, 'addDynamicHints').map(parseHint));
  }

  /** Removes what `addDynamicHints` added. */
  clearDynamicHints(): this {
    return this.addAction('clear_dynamic_hints', {});
  }

  /** Sets how long a silence ends the caller's turn. */
  setEndOfSpeechTimeout(milliseconds: number): this {
    return this.addAction('end_of_speech_timeout', needNumber(milliseconds, 'setEndOfSpeechTimeout', 1));
  }

  /** Sets the platform's `speech_event_timeout` for the rest of the call. */
  setSpeechEventTimeout(milliseconds: number): this {
    return this.addAction('speech_event_timeout', needNumber(milliseconds, 'setSpeechEventTimeout', 1));
  }

  /** Lets the model call tools when the caller stays silent. */
  enableFunctionsOnTimeout(enabled = true): this {
    return this.addAction('functions_on_speaker_timeout', needBoolean(enabled, 'enableFunctionsOnTimeout'));
  }

  /** Shows the model the whole result for this turn only. */
  enableExtensiveData(enabled = true): this {
    return this.addAction('extensive_data', needBoolean(enabled, 'enableExtensiveData'));
  }

  /** Puts `text` in the history in place of this call and its result; true drops both. */
  replaceInHistory(text: string | boolean = true): this {
    return this.addAction('replace_in_history', text);
  }

  /** Lets the model call another tool straight after this one. */
  allowBackToBackFunctions(allowed: boolean | 'forever' = true): this {
    return this.addAction('back_to_back_functions', allowed);
  }

  /** Changes model settings for the rest of the call. `topP` and `top_p` are both sent as the platform's `top-p`. */
  updateSettings(settings: JsonObject): this {
    if (!isRecord(settings)) refuse('updateSettings', 'an object', settings);
    const entries = Object.entries(settings).map(([key, value]) => [snakeCase(key).replaceAll('_', '-'), value]);
    return this.addAction('settings', Object.fromEntries(entries));
  }

  /** The reply as it goes on the wire. */
  toDict(): ToolReply {
    const { response, action, postProcess } = this;
    if (action.length === 0) return { response: response || NO_NEWS };
    return { ...(response ? { response } : {}), action: [...action], ...(postProcess ? { post_process: true } : {}) };
  }

  /** The same as `toDict`. */
  toJSON(): ToolReply {
    return this.toDict();
  }
}
