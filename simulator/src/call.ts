import type { JsonObject, Summary, SwmlDocument, Verb } from '@swaigkit/core';
import { copyRecord, HOOK_TOOLS, messageOf, needString } from '@swaigkit/core/for-tools';
import type { Orders } from './ai/actions.ts';
import { type Losses, lossesOf, type ToolCallOptions } from './ai/delivery.ts';
import type { Session, ToolOutcome } from './ai/session.ts';
import type { Question } from './ai/steps.ts';
import { type Briefing, type Dialed, Line, type LogEntry, type SentSms } from './line.ts';
import { type CallOptions, checkOptions } from './options.ts';
import { openTape } from './recording/open.ts';
import type { Tape } from './recording/tape.ts';
import { fetchDocument } from './script/documents.ts';
import { Interpreter, type Run } from './script/interpreter.ts';
import { type SayOptions, Talk } from './talk/talk.ts';
import type { Turn } from './talk/turn.ts';
import { homeOf, type Target } from './target.ts';

/** A call in progress, with a model behind `say`, or with the test in the model's place. */
export class SimulatedCall {
  readonly id: string;
  private readonly line: Line;
  private readonly interpreter: Interpreter;
  private readonly run: Run;
  private readonly talk: Talk;
  /** The conversation that the call is in, or was in last. */
  private session: Session | undefined;
  private finished = false;
  private ending: Promise<void> | undefined;

  private constructor(line: Line, tape: Tape | undefined) {
    this.id = line.facts.callId;
    this.line = line;
    this.interpreter = new Interpreter(line);
    this.run = this.interpreter.section(line.document);
    this.talk = new Talk(
      {
        line,
        current: () => (this.finished ? undefined : this.session),
        runTool: (session, name, args) => this.runTool(session, name, structuredClone(args)),
      },
      tape,
    );
  }

  /** @internal Use `simulateCall`. */
  static async start(line: Line, tape?: Tape): Promise<SimulatedCall> {
    const call = new SimulatedCall(line, tape);
    await call.resume({ actions: [] });
    return call;
  }

  /** The document that the call is in. A transfer to a URL replaces it. */
  get document(): SwmlDocument {
    return this.line.document;
  }

  /** The call's `global_data`, as the tools' actions have left it. */
  get globalData(): JsonObject {
    return this.line.globalData;
  }

  set globalData(data: JsonObject) {
    this.line.globalData = copyRecord(data, 'globalData');
  }

  /** The script's variables. */
  get vars(): JsonObject {
    return this.line.vars;
  }

  /** The tools that the model may call now. */
  get tools(): string[] {
    return this.finished ? [] : (this.session?.usableTools ?? []);
  }

  /** The context that the conversation is in. */
  get context(): string | undefined {
    return this.session?.steps.contextName;
  }

  /** The step that the conversation is in. */
  get step(): string | undefined {
    return this.session?.steps.step?.name;
  }

  /** The steps that the model may go to now. */
  get validSteps(): string[] {
    return this.finished ? [] : (this.session?.steps.validSteps ?? []);
  }

  /** The contexts that the model may go to now. */
  get validContexts(): string[] {
    return this.finished ? [] : (this.session?.steps.validContexts ?? []);
  }

  /** The gather question that waits for `answer()`. */
  get question(): Question | undefined {
    return this.finished ? undefined : this.session?.steps.question;
  }

  /** The number or SIP address that answered, or the URL that the call moved to, whichever came last. */
  get transferredTo(): string | undefined {
    return this.line.transferredTo;
  }

  /** Every destination that a `connect` tried. */
  get dialed(): Dialed[] {
    return [...this.line.dialed];
  }

  /** What each `confirm` script said on the leg that answered. The caller hears none of it. */
  get briefings(): Briefing[] {
    return [...this.line.briefings];
  }

  /** The text messages that were sent. */
  get sms(): SentSms[] {
    return [...this.line.sms];
  }

  /** What the caller heard word for word: `say:` sounds, the static greeting and `say` actions. */
  get spoken(): string[] {
    return [...this.line.spoken];
  }

  /** The verbs that acted on the call, with their variables filled in. Digits that were keyed in are among them. */
  get verbs(): Verb[] {
    return [...this.line.verbs];
  }

  /** The conversation as the model sees it, from its prompt on. */
  get log(): LogEntry[] {
    return [...(this.session?.log ?? [])];
  }

  /** What would have gone wrong in silence on a real call. */
  get warnings(): string[] {
    return [...this.line.warnings];
  }

  /** The model's answer to the post-prompt, once `end()` has had it write one. */
  get summary(): string | undefined {
    return this.talk.summary;
  }

  /** Whether a tool has put the caller on hold. `unhold` lifts it. */
  get onHold(): boolean {
    return this.session?.hold !== undefined;
  }

  /** Whether the call is over. */
  get ended(): boolean {
    return this.finished;
  }

  /** The metadata that a tool shares with those of the same `meta_data_token`. */
  metaData(tool: string): JsonObject {
    const { toolbox } = this.session ?? this.live('There is no metadata');
    return toolbox.metaData(toolbox.get(tool));
  }

  /**
   * Says `text` as the caller, and lets the model answer, with the tools that it chooses.
   *
   * The model sees the prompt, the present step, the dialogue and the tools that it may call now, and no URL, token or
   * credential of the document. It does not speak before the first `say`. Parallel tool calls run in order, and broken
   * ones go back to it as errors. Where a tool's server fails, the cause is only in `error` and `warnings`. Resets,
   * `history: 'hide'`, `replace_in_history` and transfers to another agent change what it remembers. `consolidate`,
   * `extensive_data`, a gather's `isolated` and `transfer_summary` are not simulated.
   *
   * It rejects after ten rounds of tool calls, on a reply that was cut short or filtered, during another turn, on hold,
   * and after the end. After a failed turn the call can go on, and saying the same words again does not add them twice.
   *
   * @example
   * const turn = await call.say('Can I move my cleaning to Friday?');
   * expect(turn.toolCalls[0].name).toBe('find_booking');
   */
  async say(text: string, options: SayOptions = {}): Promise<Turn> {
    return this.talk.say(this.talking('The caller cannot speak'), text, options);
  }

  /**
   * Calls a tool as the model would, and applies its actions. With `resendAfter`, the request arrives again. It rejects
   * where the model could not call the tool. For a `data_map`, the outcome's `trace` has each decision.
   */
  async tool(name: string, args: JsonObject = {}, options: ToolCallOptions = {}): Promise<ToolOutcome> {
    const refusal = `Tool "${name}" cannot be called`;
    const session = this.live(refusal);
    if (session.ai.SWAIG?.native_functions?.includes(name))
      throw new Error(`${refusal}: it is the platform's own, and is not simulated.`);
    const tool = session.toolbox.get(name);
    const reason = session.forbids(name);
    if (reason) throw new Error(`${refusal}: ${reason}.`);
    const given = copyRecord(args, `The arguments of "${name}"`);
    const losses = lossesOf(options, tool);
    const run = (): Promise<ToolOutcome> => this.runTool(session, name, given, losses);
    if (HOOK_TOOLS.includes(name)) return run();
    return session.memory.fill(session.memory.keepCall({ name, arguments: JSON.stringify(given) }), run);
  }

  /** Moves to a step that `valid_steps` allows, by default the next in order. */
  async nextStep(name = 'next'): Promise<void> {
    this.talking(`The model cannot go to step "${name}"`).steps.choose('step', name);
  }

  /** Moves to a context that `valid_contexts` allows. */
  async changeContext(name: string): Promise<void> {
    this.talking(`The model cannot go to context "${name}"`).steps.choose('context', name);
  }

  /** Answers the open gather question. */
  async answer(given: string | number | boolean): Promise<void> {
    const session = this.talking('No question can be answered');
    session.answer(given);
    session.note('user', String(given));
  }

  /** Adds a turn of the caller's to the log. */
  callerSays(text: string): void {
    this.live('The caller cannot speak').note('user', needString(text, "The caller's words"));
    this.line.words.hear(text);
  }

  /** Has the caller key this in at the next `prompt` verb, after what the option `input` holds. It is not in the log. */
  willKeyIn(keys: string): void {
    this.live('The caller cannot key anything in');
    if (!/^[\d*#]*$/.test(needString(keys, 'The keys'))) throw new TypeError('A keypad has only digits, * and #.');
    this.line.input.push(keys);
  }

  /** Adds a turn of the model's to the log. */
  agentSays(text: string): void {
    this.talking('The agent cannot speak').note('assistant', needString(text, "The agent's words"));
  }

  /** Lifts a hold, or lets it run out, and enters the step that the hold named for that. */
  async unhold({ timedOut = false }: { timedOut?: boolean } = {}): Promise<void> {
    const session = this.live('There is no hold to lift');
    if (!session.hold) throw new Error('There is no hold to lift: no tool has put the caller on one.');
    const step = session.hold[timedOut ? 'timeout_step' : 'step'];
    session.hold = undefined;
    const problem = step && session.steps.enterStep(String(step));
    if (problem) this.line.warn(`The hold's step had no effect. ${problem}`);
  }

  /**
   * Finishes the call: `hangup_hook`, the report with `summary` as the model's answer to the post-prompt, then the
   * verbs after `ai`. Where the agent has hung up or transferred, only the report is left. A second `end()` does
   * nothing. Without `summary`, the call's model writes one, if it has a model. After `signal` aborts, the report goes
   * without. So it does if the model fails, and `warnings` says why. After a transfer to another agent, each agent gets
   * a report.
   */
  end(summary?: Summary, { signal }: { signal?: AbortSignal } = {}): Promise<void> {
    this.ending ??= this.finish(summary, signal);
    return this.ending;
  }

  private async finish(summary: Summary | undefined, signal: AbortSignal | undefined): Promise<void> {
    const { interpreter, talk } = this;
    if (talk.busy) await talk.interrupt();
    let over = this.finished;
    this.finished = true;
    interpreter.callerLeft = true;
    this.line.endedBecause ??= 'call.end() was called';
    for (const session of interpreter.sessions) {
      await session.close('user');
      await talk.report(session, summary, signal);
    }
    while (!over) over = await this.resume({ actions: [{ stop: true }] });
    await talk.close();
  }

  private runTool(session: Session, name: string, args: JsonObject, losses?: Losses): Promise<ToolOutcome> {
    this.line.words.hear(args);
    const apply = async (orders: Orders): Promise<void> => {
      if (this.session === session && !session.ending) await this.resume(orders);
      else this.line.warn(`The reply of "${name}" came after its conversation had ended.`);
    };
    return session.run(session.toolbox.get(name), args, apply, losses);
  }

  /** Lets the script run until it is in a conversation again, or over, and says whether it is over. */
  private async resume(orders: Orders): Promise<boolean> {
    const { line } = this;
    try {
      const { done, value } = await this.run.next(orders);
      this.session = done ? (this.session ?? this.interpreter.sessions.at(-1)) : value;
      if (!done) return false;
      line.endedBecause ??= line.transferredTo ? `it went to ${line.transferredTo}` : 'the document ran out of verbs';
      this.finished = true;
      return true;
    } catch (error) {
      line.endedBecause ??= `of an error (${messageOf(error)})`;
      this.finished = true;
      throw error;
    }
  }

  private live(refusal: string): Session {
    if (this.session && !this.finished) return this.session;
    throw new Error(`${refusal}: the call has ended, because ${this.line.endedBecause}.`);
  }

  private talking(refusal: string): Session {
    const session = this.live(refusal);
    if (session.hold) throw new Error(`${refusal}: the caller is on hold. Use call.unhold() first.`);
    return session;
  }
}

/**
 * Starts a call as the platform would: fetches the document, and runs it until the model would speak.
 *
 * The verbs `set`, `unset`, `cond`, `switch`, `label`, `goto`, `execute`, `return`, `transfer`, `request`, `connect`,
 * `prompt` and `hangup` steer the script. Others are recorded, take no time and have no result. A script may run 10,000
 * verbs without a pause, jump 100 times at one `goto`, and nest 50 deep. JavaScript in `${…}` runs in a sandbox, with
 * under 1,024 characters, 150 ms and 64 MB, and no functions, loops or `await`. A caller's words are never expanded,
 * and a template among them that a tool repeats is a warning. YAML documents, debug events and `check_for_input`
 * polling are not simulated.
 *
 * Where SignalWire's documentation is silent, it assumes this:
 * - A fetch or report is sent once, with 55 s to answer. A tool call has 120 s, and is sent again up to 3 times unless
 *   the status is below 500. Up to 15 redirects are followed, and credentials survive one that names no host.
 * - Actions apply in order, after the reply's templates are expanded. One that ends the conversation goes last, and
 *   `post_process` does not change that. A `hangup` skips the verbs after `ai`; `stop` and `call.end()` run them.
 * - After `connect` the other side hangs up first, so the script goes on. `connect_failed_reason` is the option
 *   `connect`, `declined` after `confirm`, or `cancel` where the caller hung up. A `status_url` is told only if it is
 *   the agent's own.
 * - `confirm` has none of the first leg's variables, and runs to its end even once the caller has gone. After a
 *   `hangup` in it, or a failed fetch, the next destination is tried.
 * - Stopping a recording that is not running fails, and the script goes on. A `request` fails outside 2xx.
 * - After SWML that is not a transfer, the model is told the variable `ai_response`. It can do nothing during a hold.
 * - Global data follows the call to the next agent, whose own keys win. The platform's own keys are not added. Tools
 *   without a `meta_data_token` share metadata where their URLs and credentials are the same.
 * - `valid_steps: []` allows no move. Tools are inherited across contexts, and an `end` step keeps its name and tools.
 * - An unset name is `undefined`, a list or object prints as JSON, and prompt variables are in US English in
 *   `local_tz`.
 *
 * A `data_map` follows SignalWire's reference and the model of the platform in its Python SDK, and assumes this:
 * - A webhook has 120 s and 15 redirects. 301 to 303 turn a POST into a GET, and `Authorization` and `Cookie` do not go
 *   to another origin.
 * - A response that is a bare string, number or null is a failure. A list outside 2xx gains `http_code` too. A
 *   response's own keys win over `input`, `global_data` and `prompt_vars`.
 * - Broken JSON in `params` fails the webhook, and in an output gives the platform's generic error.
 * - `error_keys` and `require_args` match in any case, and patterns fold only ASCII letters.
 * - `${vars.x}`, `${call.from}`, null and a third level of nesting are empty. A nested value is one key or index.
 * - `@{…}` runs after the templates inside it. An unknown function or zone, or bad arithmetic, is empty, and `@{sleep}`
 *   does not wait. An expression's `expr` is the arithmetic of `@{expr}`. A phone number of any possible length is valid.
 * - A pattern that backtracks for 250 ms does not match. One with recursion, conditionals, branch resets, `(*VERB)`,
 *   `\X` or `[:^class:]` throws.
 *
 * @example
 * const call = await simulateCall(agent, { from: '+15555550100' });
 * await call.tool('transfer_call', { department: 'billing' });
 * expect(call.transferredTo).toBe('+15555550123');
 */
export async function simulateCall(target: Target, options: CallOptions = {}): Promise<SimulatedCall> {
  checkOptions(options);
  const tape =
    options.recording === undefined ? undefined : await openTape(options.recording, options.now?.() ?? new Date());
  // Free times, opening hours and today's date all follow from the clock, so a replay is played at the recorded moment.
  const now = options.now ?? (tape && Object.assign(() => new Date(tape.now), { yields: true }));
  const home = homeOf(target, { ...options, now });
  const line = new Line(home, { ...options, now });
  const url = new URL(home.url);
  for (const [name, value] of Object.entries(options.query ?? {})) url.searchParams.set(name, value);
  line.document = await fetchDocument(line, url.href, undefined, options.headers);
  return SimulatedCall.start(line, tape);
}
