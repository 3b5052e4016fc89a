import { createHash, randomUUID } from 'node:crypto';
import {
  FunctionResult,
  type JsonObject,
  plainText,
  type ToolContext,
  type ToolRequest,
  type Verb,
} from '@swaigkit/core';
import { CALL_TTL_SECS, needText, payVerbs } from '@swaigkit/kit';
import { exactAmount } from './amount.ts';
import type { Host } from './params.ts';
import { lastOutcome, paymentScript } from './script.ts';

/** Time for a payment to end and reach the developer's books, which `amount` then reads. */
const BILL_HOLD_SECS = 15 * 60;

const NOTHING_DUE = 'There is nothing to pay. Tell the caller.';
const PAID = 'This has been paid already on this call, so it was not charged again. Tell the caller.';
const STARTED =
  'This payment has been started already, so it was not started again. Unless you have been told how it ended, say that you cannot confirm it.';
const ELSEWHERE =
  'A payment of this bill was started on another call a short while ago, so it was not started again. Ask the caller to check later.';

/** `recordings` has the fields of every recording that may be running. */
export async function takePayment(
  skill: Host,
  recordings: readonly JsonObject[],
  rawData: ToolRequest,
  context: ToolContext,
): Promise<FunctionResult | string> {
  const { amount: source, currency } = skill.params;
  const due = typeof source === 'function' ? await source(context) : source;
  if (due === undefined || due === null) return NOTHING_DUE;
  const bill = typeof due === 'object' ? due : { amount: due };
  const amount = exactAmount(bill.amount, currency);
  // The platform takes a charge of 0 as an order to store the card.
  if (Number(amount) === 0) return NOTHING_DUE;
  const reference =
    bill.reference === undefined ? undefined : needText(bill.reference, 'The reference that "amount" gave');

  const attempt = randomUUID();
  const sum = `${amount} ${currency.toUpperCase()}`;
  const main = paymentScript(payVerb(skill, amount, reference, context), attempt, sum, recordings);
  const next = `Tell the caller that the amount is ${sum}, and that they will now be asked to key in their card, or press star to cancel.`;
  const result = new FunctionResult(next, true).executeSwml({ sections: { main } });
  context.signal.throwIfAborted();
  return (await claim(skill, attempt, reference, rawData, context)) ?? result;
}

/** Gives the reason where this attempt may not start. Another needs the platform's word that the last charged nothing. */
async function claim(
  skill: Host,
  attempt: string,
  reference: string | undefined,
  rawData: ToolRequest,
  { callId, query }: ToolContext,
): Promise<string | undefined> {
  const state = skill.kit.store();
  const bill = createHash('sha256')
    .update(JSON.stringify([reference, Object.entries(query).sort()]))
    .digest('hex');
  const billKey = JSON.stringify(['bill', skill.agent.name, bill]);
  const key = JSON.stringify(['payment', skill.agent.name, callId, bill]);
  const last = lastOutcome(rawData);
  const started = await state.get(key);
  if (started !== undefined && !(started === last.attempt && last.uncharged))
    return started === last.attempt && last.paid ? PAID : STARTED;
  const hold = (holder: string | undefined): Promise<boolean> => state.swap(billKey, holder, callId, BILL_HOLD_SECS);
  if (reference !== undefined && !(await hold(undefined)) && !(await hold(callId))) return ELSEWHERE;
  return (await state.swap(key, started, attempt, CALL_TTL_SECS)) ? undefined : STARTED;
}

function payVerb(
  { params: given }: Host,
  amount: string,
  reference: string | undefined,
  { callId }: ToolContext,
): Verb {
  const passed = Object.entries({ call_id: callId, ...(reference === undefined ? {} : { reference }) });
  return payVerbs({
    paymentConnectorUrl: given.payment_connector_url,
    chargeAmount: amount,
    currency: given.currency,
    tokenType: 'one-time',
    maxAttempts: given.max_attempts,
    timeout: given.timeout,
    securityCode: given.security_code,
    postalCode: given.postal_code,
    validCardTypes: given.valid_card_types.join(' '),
    language: given.language,
    voice: given.voice,
    parameters: passed.map(([name, value]) => ({ name, value: plainText(value) })),
    ...(given.description ? { description: plainText(given.description) } : {}),
    ...(given.status_url ? { statusUrl: given.status_url } : {}),
  }).find((verb) => 'pay' in verb) as Verb;
}
