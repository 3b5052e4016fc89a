import type { JsonObject, ToolRequest, Verb } from '@swaigkit/core';
import { isRecord, switchVerb, unrecorded } from '@swaigkit/kit';
import { OUTCOME_VAR } from './params.ts';

const CODE_VAR = 'swaigkit_error_code';

/** After these, no charge was made. After any other failure, such as the connector's time-out, one may have been. */
const UNCHARGED = ['too-many-failed-attempts', 'caller-interrupted-with-star', 'validation-error'];
/** Stands in the outcome for a connector's error that has one of `DECLINE_CODES`. */
const DECLINED = 'declined';
/** Each says that the card was refused. A code such as `processing_error` does not say whether it was charged. */
const DECLINE_CODES = `declined card_declined generic_decline do_not_honor insufficient_funds card_velocity_exceeded
  expired_card incorrect_number invalid_number incorrect_cvc invalid_cvc incorrect_zip invalid_expiry_month
  invalid_expiry_year card_not_supported transaction_not_allowed restricted_card lost_card stolen_card
  pickup_card`.split(/\s+/);

export function lastOutcome({ SWMLVars: vars }: ToolRequest): { attempt?: string; paid: boolean; uncharged: boolean } {
  const [attempt = '', result = ''] = String((isRecord(vars) && vars[OUTCOME_VAR]) || '').split(' ');
  return { attempt, paid: result === 'success', uncharged: result === DECLINED || UNCHARGED.includes(result) };
}

const tell = (ai_response: string): Verb => ({ set: { ai_response } });
const each = (values: string[], verbs: Verb[]): Record<string, Verb[]> =>
  Object.fromEntries(values.map((value) => [value, verbs]));

const UNKNOWN = tell(
  'The payment was not confirmed (${pay_result}), and it is not known whether the card was charged. ' +
    'Say so, do not try again, and offer another way to help.',
);

/** Tells a decline from the connector's other errors. The model gets no code: a caller is not to hear "stolen". */
function afterConnectorError(attempt: string): Verb[] {
  const read = (path: string): Verb => ({ set: { [CODE_VAR]: `\${pay_payment_results.${path}}` } });
  const declined = {
    [OUTCOME_VAR]: `${attempt} ${DECLINED}`,
    ai_response: 'The card was declined, and nothing was charged. Say so, and offer to try another card.',
  };
  return [
    read('connector_error.code'),
    // biome-ignore lint/suspicious/noThenProperty: `then` is a key of the cond verb.
    { cond: [{ when: `!vars.${CODE_VAR}`, then: [read('payment_error_code')] }] },
    switchVerb(CODE_VAR, each(DECLINE_CODES, [{ set: declined }]), [UNKNOWN]),
  ];
}

/** Runs `pay` with `recordings` stopped. */
export function paymentScript(pay: Verb, attempt: string, sum: string, recordings: readonly JsonObject[]): Verb[] {
  const endings = {
    success: [tell(`The payment of ${sum} went through. Tell the caller.`)],
    'payment-connector-error': afterConnectorError(attempt),
    ...each(UNCHARGED, [
      tell('The payment was not completed, and nothing was charged. Say so, and offer to try again.'),
    ]),
  };
  // The code of an earlier card must not be taken for this one's.
  const paying = [{ unset: 'pay_payment_results' }, pay, { set: { [OUTCOME_VAR]: `${attempt} \${pay_result}` } }];
  return [...unrecorded(paying, recordings), switchVerb('pay_result', endings, [UNKNOWN])];
}
