import { createHmac, randomInt, randomUUID } from 'node:crypto';
import type { AgentBase, StateStore } from '@swaigkit/core';
import { Allowance, CALL_TTL_SECS, sameText, updateValue } from '@swaigkit/kit';
import type { Destination } from './destination.ts';
import type { Host, VerifyParams } from './params.ts';

/** A call's latest request for a code. One for an unknown account has no `sent`, and otherwise behaves the same. */
interface Request {
  id: string;
  count: number;
  at: number;
  /** A MAC of what the caller named. */
  account: string;
  sent?: { mac: string; at: number; to: Destination; used?: true } | undefined;
}

export type Verdict = 'verified' | 'none' | 'expired' | 'locked' | 'number_locked' | 'wrong';

const macOf = (key: Buffer, parts: string[]): string =>
  createHmac('sha256', key).update(JSON.stringify(parts)).digest('base64url');

/** The one-time codes of one call, and the limits on them. All of it is in the state store. */
export class Codes {
  private readonly agent: AgentBase;
  private readonly now: () => number;
  private readonly params: VerifyParams;
  private readonly callId: string;
  private readonly state: StateStore;
  private readonly macKeys: Buffer[];
  /** For the request, which holds the caller's number. Limits outlast an erasure. */
  private readonly callState: StateStore;
  private readonly key: string;
  private readonly tries: Allowance;

  constructor({ agent, kit, params }: Host, callId: string) {
    this.agent = agent;
    this.params = params;
    this.callId = callId;
    this.now = () => kit.now().getTime();
    this.state = kit.store();
    this.callState = kit.store({ callId });
    this.macKeys = kit.keys('one-time code');
    this.key = this.keyOf('request', callId);
    this.tries = new Allowance(this.state, this.now, this.keyOf('tries', callId), params.max_tries, CALL_TTL_SECS);
  }

  /** Counts a request for a code against the call, before anything is looked up. */
  async request(named: string): Promise<{ id: string } | 'too_soon' | 'locked'> {
    if (await this.tries.isSpent()) return 'locked';
    const [id, account, at] = [randomUUID(), this.mac('account', named), this.now()];
    const isRepeat = (last: Request | undefined): boolean =>
      last?.account === account && Math.abs(at - last.at) < this.params.resend_after_secs * 1000;
    const latest = await this.change((last) => {
      const count = (last?.count ?? 0) + 1;
      if (isRepeat(last) || count > this.params.max_sends) return last;
      // Where no new text can go out, the code that the caller already has stays good.
      return { id, count, at, account, sent: last?.account === account ? last.sent : undefined };
    });
    if (latest?.id === id) return { id };
    return isRepeat(latest) ? 'too_soon' : 'locked';
  }

  /** Makes the code for a request. Gives nothing where the destination is over a limit, or a later request has come. */
  async issue(id: string, to: Destination): Promise<string | undefined> {
    const { code_length: length } = this.params;
    if (await this.allowance('tries', to).isSpent()) return undefined;
    if ((await this.allowance('sends', to).take(id)) === undefined) return undefined;
    const code = String(randomInt(10 ** length)).padStart(length, '0');
    const sent = { mac: this.mac('code', this.callId, code), at: this.now(), to };
    const latest = await this.change((last) => (last?.id === id ? { ...last, sent } : last));
    return latest?.id === id ? code : undefined;
  }

  /** A try is taken before the comparison, so that requests at once get no more than requests in turn. */
  async check(code: string): Promise<Verdict> {
    const stored = await this.state.get(this.key);
    if (!stored) return 'none';
    const { id, at, sent }: Request = JSON.parse(stored);
    const isRight =
      sent !== undefined && this.macKeys.some((key) => sameText(sent.mac, macOf(key, ['code', this.callId, code])));
    if (sent?.used) return isRight && (await this.agent.getVerifiedCaller(this.callId)) ? 'verified' : 'none';
    const isOld = (time: number): boolean => this.now() - time > this.params.expiry_secs * 1000;
    if (isOld(at)) return 'expired';

    const guess = this.mac('guess', id, code);
    const left = await this.tries.take(guess);
    if (left === undefined) return 'locked';
    const wrong = left > 0 ? 'wrong' : 'locked';
    if (!sent) return wrong;
    const numberTries = this.allowance('tries', sent.to);
    // An unknown account has no number to lock, so with a lookup this must look like any wrong code.
    if ((await numberTries.take(guess)) === undefined) return this.params.lookup ? wrong : 'number_locked';
    if (!isRight || isOld(sent.at)) return wrong;

    await this.agent.setVerifiedCaller(this.callId, sent.to);
    await this.change((last) => (last?.sent?.mac === sent.mac ? { ...last, sent: { ...sent, used: true } } : last));
    await Promise.all([this.tries.giveBack(guess), numberTries.giveBack(guess)]);
    return 'verified';
  }

  private allowance(of: 'tries' | 'sends', { number }: Destination): Allowance {
    const key = this.keyOf(`number ${of}`, this.mac('number', number));
    return new Allowance(this.state, this.now, key, this.params[`max_${of}_per_number`], this.params.window_secs);
  }

  private async change(edit: (last: Request | undefined) => Request | undefined): Promise<Request | undefined> {
    const read = (text: string | undefined): Request | undefined => (text ? JSON.parse(text) : undefined);
    return read(await updateValue(this.callState, this.key, CALL_TTL_SECS, (text) => JSON.stringify(edit(read(text)))));
  }

  private keyOf(what: string, whose: string): string {
    return JSON.stringify(['verify', this.agent.name, what, whose]);
  }

  private mac(...parts: string[]): string {
    return macOf(this.macKeys[0] as Buffer, parts);
  }
}
