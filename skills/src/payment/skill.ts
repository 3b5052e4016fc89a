import { createHash, randomUUID } from 'node:crypto';
import {
  FunctionResult,
  type JsonObject,
  type PromptSection,
  plainText,
  SkillBase,
  type ToolContext,
  type ToolRequest,
  type Verb,
} from '@swaigkit/core';
import { CALL_TTL_SECS, needText, payVerbs, recordVerb } from '@swaigkit/kit';
import { exactAmount } from './amount.ts';
import { params } from './params.ts';
import { lastOutcome, OUTCOME_VAR, paymentScript } from './script.ts';

const TOOL = 'take_payment';
/** Time for a payment to end and reach the developer's books, which `amount` then reads. */
const BILL_HOLD_SECS = 15 * 60;

const NOTHING_DUE = 'There is nothing to pay. Tell the caller.';
const PAID = 'This has been paid already on this call, so it was not charged again. Tell the caller.';
const STARTED =
  'This payment has been started already, so it was not started again. Unless you have been told how it ended, say that you cannot confirm it.';
const ELSEWHERE =
  'A payment of this bill was started on another call a short while ago, so it was not started again. Ask the caller to check later.';

/**
 * Has the platform take a card by keypad, for an amount that the developer's code sets.
 *
 * - An amount must be a whole number of the currency's minor units, and is never rounded. With 0 or nothing, the caller
 *   is told that nothing is due.
 * - Recordings of the `recordCall` option, of `record_call` verbs before `ai` and of `recordings` are stopped, and
 *   resumed as a new file under the same control id. Any other is stopped only if it is the latest, and stays stopped.
 *   The platform reports a failed stop like one with nothing to stop, so the payment goes on.
 * - The caller may try again after `too-many-failed-attempts`, `caller-interrupted-with-star` or `validation-error`, or
 *   where the connector's `error_code` is one of these, which the model is not told: `declined`, `card_declined`,
 *   `generic_decline`, `do_not_honor`, `insufficient_funds`, `card_velocity_exceeded`, `expired_card`,
 *   `incorrect_number`, `invalid_number`, `incorrect_cvc`, `invalid_cvc`, `incorrect_zip`, `invalid_expiry_month`,
 *   `invalid_expiry_year`, `card_not_supported`, `transaction_not_allowed`, `restricted_card`, `lost_card`,
 *   `stolen_card` and `pickup_card`.
 * - If the reply that starts a payment is lost, that call takes no payment. A restart forgets started payments that
 *   were kept in memory.
 */
export class PaymentSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'payment';
  static override readonly SKILL_DESCRIPTION = 'Takes a card payment by keypad, with recording paused';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  /** Lists the recordings that the document starts. */
  private opening: () => JsonObject[] = () => [];

  override registerTools(): void {
    this.kit.needSharedState();
    this.opening = this.kit.trackRecordings();
    this.agent.setParam('swaig_post_swml_vars', [OUTCOME_VAR]);
    this.defineTool({
      name: TOOL,
      description: 'Take a card payment of what is due, once the caller wants to pay. They key the card in themselves.',
      sensitive: true,
      handler: (_args, rawData, context) => this.take(rawData, context),
    });
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `When the caller wants to pay, use ${this.toolName(TOOL)}. You cannot choose or change the amount.`,
      'Never ask for, accept or repeat a card number, expiry date or security code. If the caller starts to say one, stop them: it goes in on the keypad.',
      'Say that a payment went through only once you have been told that it did.',
    ];
    return [{ title: 'Payments', bullets }];
  }

  private async take(rawData: ToolRequest, context: ToolContext): Promise<FunctionResult | string> {
    const { amount: source, currency } = this.params;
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
    const main = paymentScript(this.payVerb(amount, reference, context), attempt, sum, this.recordings());
    const next = `Tell the caller that the amount is ${sum}, and that they will now be asked to key in their card, or press star to cancel.`;
    const result = new FunctionResult(next, true).executeSwml({ sections: { main } });
    context.signal.throwIfAborted();
    return (await this.claim(attempt, reference, rawData, context)) ?? result;
  }

  /** Gives the reason where this attempt may not start. Another needs the platform's word that the last charged nothing. */
  private async claim(
    attempt: string,
    reference: string | undefined,
    rawData: ToolRequest,
    { callId, query }: ToolContext,
  ): Promise<string | undefined> {
    const state = this.kit.store();
    const bill = createHash('sha256')
      .update(JSON.stringify([reference, Object.entries(query).sort()]))
      .digest('hex');
    const billKey = JSON.stringify(['bill', this.agent.name, bill]);
    const key = JSON.stringify(['payment', this.agent.name, callId, bill]);
    const last = lastOutcome(rawData);
    const started = await state.get(key);
    if (started !== undefined && !(started === last.attempt && last.uncharged))
      return started === last.attempt && last.paid ? PAID : STARTED;
    const hold = (holder: string | undefined): Promise<boolean> => state.swap(billKey, holder, callId, BILL_HOLD_SECS);
    if (reference !== undefined && !(await hold(undefined)) && !(await hold(callId))) return ELSEWHERE;
    return (await state.swap(key, started, attempt, CALL_TTL_SECS)) ? undefined : STARTED;
  }

  private payVerb(amount: string, reference: string | undefined, { callId }: ToolContext): Verb {
    const { params: given } = this;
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

  /** The fields of every recording that may be running: the document's, for this call's tenant, and the tools'. */
  private recordings(): JsonObject[] {
    return [
      ...this.opening(),
      ...this.params.recordings.map((options) => recordVerb(options).record_call as JsonObject),
    ];
  }
}
