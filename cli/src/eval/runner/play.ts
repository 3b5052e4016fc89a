import { isDeepStrictEqual } from 'node:util';
import type { CallRecord } from '@swaigkit/core';
import { messageOf } from '@swaigkit/core/for-tools';
import type { ModelOptions, RecordingOptions, SimulatedCall, TurnToolCall } from '@swaigkit/simulator';
import { ChatClient, type ChatModel, ModelError, openTape, RECORD_AGAIN } from '@swaigkit/simulator/for-commands';
import type { Stage } from '../../chat/stage.ts';
import { type Entry, Transcript } from '../../chat/transcript.ts';
import { overhearFailures } from '../../dev/runner/failures.ts';
import { maskFor } from '../../dev/runner/mask.ts';
import { asAgent } from '../../load/service.ts';
import { type Answerer, recordingOf } from '../answerer.ts';
import type { Run } from '../jobs.ts';
import { expectationsOf, type Placed, type Plan } from '../read.ts';
import type { ModelCaller } from '../scenario.ts';
import { callerMove } from './caller.ts';
import { faultOf, type Happened } from './check.ts';
import { judge } from './judge.ts';
import { callOptions } from './setting.ts';

interface Line {
  call: SimulatedCall;
  transcript: Transcript;
  /** Gives the model of the caller and the judge. */
  otherModel(): ChatModel;
}

function since(before: Happened, now: Happened): Happened {
  return {
    said: now.said.slice(before.said.length),
    toolCalls: now.toolCalls.slice(before.toolCalls.length),
    transfers: now.transfers.slice(before.transfers.length),
    texts: now.texts.slice(before.texts.length),
    records: now.records.filter((record) => !before.records.some((old) => isDeepStrictEqual(old, record))),
  };
}

/** One run of a scenario. */
export class Play {
  private readonly conversation: Entry[] = [];
  private readonly toolCalls: TurnToolCall[] = [];
  private readonly failures: Run['failures'] = [];

  constructor(
    private readonly stage: Stage,
    private readonly plan: Plan,
    private readonly answerer: Answerer,
    private readonly live: boolean,
  ) {}

  async run(): Promise<Run> {
    const { conversation, failures, plan } = this;
    overhearFailures(this.stage.agents, (_callId, text) => conversation.push({ kind: 'error', text }));
    try {
      await this.play();
    } catch (error) {
      // The simulator names its own option, which the command sets from a flag.
      const cause = messageOf(error).replace(RECORD_AGAIN, 'run the command with --record in place of --replay');
      if (error instanceof ModelError) return { conversation, failures, error: cause };
      failures.push({ at: plan.at, message: `The call broke off. ${cause}` });
    }
    return { conversation, failures };
  }

  private async play(): Promise<void> {
    const { plan, conversation } = this;
    const { model, folder } = this.answerer;
    const recording = (extension?: string): RecordingOptions | undefined =>
      folder === undefined ? undefined : { file: recordingOf(folder, plan, extension), record: model !== undefined };
    const call = await this.stage.call({
      ...callOptions(plan.setting, this.live, this.note),
      model,
      recording: recording(),
    });
    const others = (plan.caller || expectationsOf(plan).some((one) => one.judge)) && recording('others.json');
    const tape = others ? await openTape(others, new Date()) : undefined;
    const client = (): ChatModel => new ChatClient(model as ModelOptions);
    const otherModel = (): ChatModel => tape?.around(client) ?? client();
    const line = { call, otherModel, transcript: new Transcript(call, (entry) => conversation.push(entry)) };
    await (plan.caller ? this.improvise(line, plan.caller) : this.recite(line));
    await call.end();
    line.transcript.catchUp();
    // The simulator sends the report whatever becomes of the model, and only warns.
    const lost = call.warnings.find((warning) => warning.startsWith('The model wrote no summary'));
    if (lost) throw new ModelError(lost);
    await this.check(line, plan.expect, await this.soFar(line), false);
    await tape?.close();
  }

  private readonly note = (text: string): void => void this.conversation.push({ kind: 'note', text });

  private async recite(line: Line): Promise<void> {
    for (const { say, expect, at } of this.plan.turns) {
      if (line.call.ended) {
        this.failures.push({ at, message: `The call ended before the caller could say ${JSON.stringify(say)}.` });
        return;
      }
      const before = await this.soFar(line);
      await this.say(line, say);
      await this.check(line, expect, since(before, await this.soFar(line)), true);
    }
  }

  private async improvise(line: Line, caller: ModelCaller): Promise<void> {
    for (let turn = 0; !line.call.ended; turn++) {
      if (turn === caller.max_turns) return this.note(`The caller hung up at its limit, max_turns: ${turn}.`);
      const { words, hangsUp } = await callerMove(line.otherModel(), caller, this.quotable());
      if (words) await this.say(line, words);
      if (hangsUp) return;
    }
  }

  private async say({ call, transcript }: Line, text: string): Promise<void> {
    if (call.onHold) await call.unhold();
    this.conversation.push({ kind: 'caller', text });
    try {
      this.toolCalls.push(...(await call.say(text, { onEvent: transcript.onEvent })).toolCalls);
    } finally {
      transcript.catchUp();
    }
  }

  /** The conversation without credentials, which the address of a transfer may hold. */
  private quotable(): Entry[] {
    return maskFor(this.stage.agents)(this.conversation);
  }

  private async soFar({ call, transcript }: Line): Promise<Happened> {
    const records: CallRecord[] = [];
    for (const agent of this.stage.agents.map(asAgent))
      for await (const record of agent.records?.scan({ agent: agent.name }) ?? []) records.push(record);
    const said = this.conversation.filter(({ kind }) => kind === 'agent').map(({ text }) => text);
    return { said, records, toolCalls: [...this.toolCalls], transfers: [...transcript.transfers], texts: call.sms };
  }

  private async check(line: Line, expectations: Placed[], happened: Happened, ofTurn: boolean): Promise<void> {
    for (const expectation of expectations) {
      const message = expectation.judge
        ? await judge(line.otherModel(), expectation.judge, this.quotable(), ofTurn)
        : faultOf(expectation, happened);
      if (message) this.failures.push({ at: expectation.at, message });
    }
  }
}
