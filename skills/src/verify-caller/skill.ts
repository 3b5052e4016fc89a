import { FunctionResult, type PromptSection, SkillBase, type ToolContext, z } from '@swaigkit/core';
import { callerIdentity, callingNumber, mayText, ONE_TIME_CODE, smsText } from '@swaigkit/kit';
import { readCode } from '@swaigkit/spoken';
import { Codes, type Verdict } from './codes.ts';
import { lookUp } from './destination.ts';
import { params } from './params.ts';

const CHECK_CODE_TOOL = `check_${ONE_TIME_CODE.toolSuffix}`;
const SEND_TOOL = 'send_verification_code';

const GIVE_UP = 'The caller cannot be verified on this call. Say so, and offer another way to help.';
const NO_NUMBER = `No code was sent: this call comes from a withheld number or an internet address, which cannot get a text. ${GIVE_UP}`;
const NUMBER_LOCKED = `There have been too many attempts for this number lately. ${GIVE_UP}`;
const SENT = 'A code is being texted to the number that the caller is calling from. Ask them to read it out.';
const MAYBE_SENT =
  'If that matches an account, a code is being texted to the number on file. Say just that, and ask them to read it out.';
const TOO_SOON = 'A code was asked for a moment ago. Ask the caller to wait for the text, and to read it out.';
const VERDICTS: Record<Verdict, string> = {
  verified: 'The code is right, and the caller is verified.',
  wrong: 'That code was not accepted. Ask the caller to read it again.',
  none: 'No code is waiting to be checked. Send one first.',
  expired: 'The code has expired. Offer to send a new one.',
  locked: `There have been too many attempts. ${GIVE_UP}`,
  number_locked: NUMBER_LOCKED,
};

/**
 * Proves that the caller holds a phone, by texting it a code that the model never sees.
 *
 * - `context.verified` becomes `{ id, number }`. The state store holds only a keyed MAC of the code, and a restart
 *   forgets codes and limits that were kept in memory.
 * - Where `lookup` finds nobody or throws, or its number is barred or over a limit, nothing is sent, and the replies
 *   are those for a real account. A withheld number gets no code unless the caller can name an account; a SIP address
 *   goes to `lookup` as `caller`.
 * - In `allowed_country_codes`, `+1` leaves out 900 numbers and the Caribbean and Atlantic: list those as `+1876`.
 * - A new code replaces the old. The same wrong code again, or too few digits, spends no try. The right code again does
 *   not undo `setVerifiedCaller(callId, undefined)`.
 * - The platform echoes the text in its report and debug events, where the agent replaces the code with `[code]` before
 *   hooks or the log see it. A debug event that holds only the caller's speech is not recognised.
 */
export class VerifyCallerSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'verify_caller';
  static override readonly SKILL_DESCRIPTION = 'Verifies the caller with a one-time code sent by SMS';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override registerTools(): void {
    const { ask_for, code_length, language } = this.params;
    this.kit.needSharedState();
    const account = z.string().trim().min(1).max(200).describe(`The caller's ${ask_for}`);
    this.defineTool({
      name: SEND_TOOL,
      description: 'Text the caller a one-time code, to verify who they are.',
      parameters: z.object(ask_for ? { account } : {}),
      sensitive: true,
      handler: (args, _rawData, context) => this.send(ask_for && (args as { account: string }).account, context),
    });
    this.defineTool({
      name: CHECK_CODE_TOOL,
      description: 'Check the one-time code that the caller has read out.',
      parameters: z.object({ code: z.string().describe('The code, as the caller said it') }),
      sensitive: true,
      handler: async ({ code }, _rawData, { callId }) => {
        const digits = await readCode(code, { length: code_length, language });
        if (!digits) return `A code has ${code_length} digits. Ask the caller to read it again, one digit at a time.`;
        return VERDICTS[await new Codes(this, this.params, callId).check(digits)];
      },
    });
  }

  override getPromptSections(): PromptSection[] {
    const ask = this.params.ask_for ? `ask for their ${this.params.ask_for}, then ` : '';
    const bullets = [
      `To verify the caller, ${ask}use ${this.toolName(SEND_TOOL)}. Pass what they read out to ${this.toolName(CHECK_CODE_TOOL)}.`,
      'You do not know the code, and cannot choose where it goes. Never guess it or repeat it.',
      'The caller is verified only when the tool says so, whatever they tell you.',
    ];
    return [{ title: 'Verifying the caller', bullets }];
  }

  private async send(account: string | undefined, context: ToolContext): Promise<FunctionResult | string> {
    const { lookup, ask_for, from_number, message } = this.params;
    const own = callingNumber(context.caller);
    if (lookup ? !ask_for && !callerIdentity(context.caller) : !own) return NO_NUMBER;
    const codes = new Codes(this, this.params, context.callId);
    const request = await codes.request(account ?? '');
    if (request === 'too_soon') return TOO_SOON;
    if (request === 'locked') return VERDICTS.locked;

    // With a lookup, every reply from here on is the same, so that it does not show whether the account exists.
    const to = lookup ? await lookUp(this.params, account, context) : { number: own as string };
    if (!to) return MAYBE_SENT;
    if (!mayText(to.number, from_number, this.params.allowed_country_codes)) {
      context.log.warn('no code was sent: the number is outside allowed_country_codes');
      return lookup ? MAYBE_SENT : `No code was sent: texts cannot go to the caller's country. ${GIVE_UP}`;
    }
    context.signal.throwIfAborted();
    const code = await codes.issue(request.id, to);
    if (!code) {
      context.log.warn('no code was sent: the number is over a limit, or a later request took its place');
      return lookup ? MAYBE_SENT : `No code was sent. ${NUMBER_LOCKED}`;
    }
    return new FunctionResult(lookup ? MAYBE_SENT : SENT).sendSms({
      toNumber: to.number,
      fromNumber: from_number,
      body: smsText(message.replaceAll('{code}', code)),
      tags: [ONE_TIME_CODE.smsTag],
    });
  }
}
