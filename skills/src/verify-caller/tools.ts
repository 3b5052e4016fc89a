import { FunctionResult, type ToolContext } from '@swaigkit/core';
import { callerIdentity, callingNumber, mayText, ONE_TIME_CODE, smsText } from '@swaigkit/kit';
import { readCode } from '@swaigkit/spoken';
import { Codes, type Verdict } from './codes.ts';
import { lookUp } from './destination.ts';
import type { Host } from './params.ts';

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

export async function sendCode(
  skill: Host,
  account: string | undefined,
  context: ToolContext,
): Promise<FunctionResult | string> {
  const { lookup, ask_for, from_number, message } = skill.params;
  const own = callingNumber(context.caller);
  if (lookup ? !ask_for && !callerIdentity(context.caller) : !own) return NO_NUMBER;
  const codes = new Codes(skill, context.callId);
  const request = await codes.request(account ?? '');
  if (request === 'too_soon') return TOO_SOON;
  if (request === 'locked') return VERDICTS.locked;

  // With a lookup, every reply from here on is the same, so that it does not show whether the account exists.
  const to = lookup ? await lookUp(skill.params, account, context) : { number: own as string };
  if (!to) return MAYBE_SENT;
  if (!mayText(to.number, from_number, skill.params.allowed_country_codes)) {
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

export async function checkCode(skill: Host, said: string, callId: string): Promise<string> {
  const { code_length: length, language } = skill.params;
  const digits = await readCode(said, { length, language });
  if (!digits) return `A code has ${length} digits. Ask the caller to read it again, one digit at a time.`;
  return VERDICTS[await new Codes(skill, callId).check(digits)];
}
