import type { JsonObject, ToolRequest, Verb } from '@swaigkit/core';
import { isRecord } from '@swaigkit/core/input/check';

/** A script variable that holds the latest attempt's id and result. The platform sends it with later tool calls. */
export const OUTCOME_VAR = 'swaigkit_payment';

/** After these, no charge was made. After any other failure, such as the connector's time-out, one may have been. */
const UNCHARGED = ['too-many-failed-attempts', 'caller-interrupted-with-star', 'validation-error'];

export function lastOutcome({ SWMLVars: vars }: ToolRequest): { attempt?: string; paid: boolean; uncharged: boolean } {
  const [attempt = '', result = ''] = String((isRecord(vars) && vars[OUTCOME_VAR]) || '').split(' ');
  return { attempt, paid: result === 'success', uncharged: UNCHARGED.includes(result) };
}

const tell = (ai_response: string): Verb[] => [{ set: { ai_response } }];

/** Runs `pay` with `recordings` stopped. One is resumed only where stopping it worked, which shows that it was running. */
export function paymentScript(pay: Verb, attempt: string, sum: string, recordings: readonly JsonObject[]): Verb[] {
  const stopped = (at: number): string => `swaigkit_stopped_${at + 1}`;
  const uncharged = tell('The payment was not completed, and nothing was charged. Say so, and offer to try again.');
  return [
    ...recordings.flatMap(({ control_id }, at) => [
      { stop_record_call: { control_id } },
      { set: { [stopped(at)]: '${stop_record_call_result}' } },
    ]),
    // A tool may have started one that is not known here. It stays stopped, since its settings are not known either.
    { stop_record_call: {} },
    pay,
    { set: { [OUTCOME_VAR]: `${attempt} \${pay_result}` } },
    ...recordings.map((record_call, at) => ({
      switch: { variable: stopped(at), case: { success: [{ record_call }] } },
    })),
    {
      switch: {
        variable: 'pay_result',
        case: {
          success: tell(`The payment of ${sum} went through. Tell the caller.`),
          ...Object.fromEntries(UNCHARGED.map((result) => [result, uncharged])),
        },
        default: tell(
          'The payment was not confirmed (${pay_result}), and it is not known whether the card was charged. ' +
            'Say so, do not try again, and offer another way to help.',
        ),
      },
    },
  ];
}
