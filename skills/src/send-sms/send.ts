import { createHmac } from 'node:crypto';
import type { FunctionResult, SkillBase, ToolContext, Verb } from '@swaigkit/core';
import {
  Allowance,
  CALL_TTL_SECS,
  callbackNumber,
  callingNumber,
  mayText,
  smsSegments,
  smsText,
  switchVerb,
} from '@swaigkit/kit';
import { parsePhoneNumberFromString } from 'libphonenumber-js/max';
import type { SmsParams } from './params.ts';

/** Only `sent` adds anything to the result. It means that the platform is asked to send, and the model hears how that went. */
export type TextOutcome = 'sent' | 'withheld' | 'not_allowed' | 'limit' | 'too_long' | 'failed';

type Sender = Pick<SkillBase, 'agent' | 'kit'> & { params: SmsParams };

const DAY_SECS = 86_400;
/** The platform delivers a tool call up to four times, and a caller may ask for a failed text once more. */
const MOST_REPEATS = 8;

/** Kinds of number that cost extra to text, or that take no texts. */
const UNTEXTABLE = ['PREMIUM_RATE', 'SHARED_COST', 'PERSONAL_NUMBER', 'UAN', 'PAGER', 'VOICEMAIL', 'FIXED_LINE'];

const tell = (ai_response: string): Verb => ({ set: { ai_response } });

/**
 * The agent cannot tell a lost reply from a second request, so each gets the script. The call itself remembers, in
 * `variable`, that the text went out.
 */
function script(send_sms: Record<string, string>, variable: string): Verb[] {
  const accepted = 'The text was accepted for sending. Say that it is on its way, and not that it has arrived.';
  const again = 'That text was sent earlier in this call, and was not sent again. It may take a minute to arrive.';
  const failed = 'The text could NOT be sent. Tell the caller so, and offer to say what it holds.';
  const outcome = switchVerb('send_sms_result', { success: [{ set: { [variable]: 'sent' } }, tell(accepted)] }, [
    tell(failed),
  ]);
  return [switchVerb(variable, { sent: [tell(again)] }, [{ unset: 'send_sms_result' }, { send_sms }, outcome])];
}

/** Adds a text to `result`, if the number and the limits allow it. */
export async function sendText(
  { agent, kit, params }: Sender,
  result: FunctionResult,
  context: ToolContext,
  text: string,
): Promise<TextOutcome> {
  const body = smsText(text);
  if (smsSegments(body) > params.max_segments) return 'too_long';
  const state = kit.state(context);
  const to = callingNumber((await state.get<string>('called')) ?? context.caller);
  if (!to || !(await callbackNumber(to, {}))) return 'withheld';
  if (UNTEXTABLE.includes(parsePhoneNumberFromString(to)?.getType() ?? '')) return 'not_allowed';
  if (!mayText(to, params.from, params.allowed_country_codes)) return 'not_allowed';

  // Limits outlast an erasure, so they hold neither the number nor the text.
  const [key] = kit.keys('text limits') as [Buffer];
  const mac = (...parts: string[]): string =>
    createHmac('sha256', key).update(JSON.stringify(parts)).digest('hex').slice(0, 24);
  const allowance = (whose: string, most: number, secs: number): Allowance =>
    new Allowance(kit.store(), () => kit.now().getTime(), JSON.stringify(['sms', agent.name, whose]), most, secs);
  const id = mac(context.callId, body);
  const ofCall = allowance(mac('call', context.callId), params.max_per_call, CALL_TTL_SECS);
  if ((await ofCall.take(id)) === undefined) return 'limit';
  if ((await allowance(mac('number', params.from, to), params.max_per_day, DAY_SECS).take(id)) === undefined) {
    await ofCall.giveBack(id);
    return 'limit';
  }
  if ((await state.update<number>(id, (times = 0) => times + 1)) > MOST_REPEATS) return 'limit';
  const main = script({ to_number: to, from_number: params.from, body }, `swaigkit_sms_${id}`);
  result.executeSwml({ sections: { main } });
  return 'sent';
}
