import { type JsonObject, type PromptSection, SkillBase } from '@swaigkit/core';
import { once, recordVerb } from '@swaigkit/kit';
import { OUTCOME_VAR, params } from './params.ts';

const TOOL = 'take_payment';

const taking = once(() => import('./take.ts'));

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

  override registerTools(): void {
    this.kit.needSharedState();
    const opening = this.kit.trackRecordings();
    const others = this.params.recordings.map((options) => recordVerb(options).record_call as JsonObject);
    this.agent.setParam('swaig_post_swml_vars', [OUTCOME_VAR]);
    this.defineTool({
      name: TOOL,
      description: 'Take a card payment of what is due, once the caller wants to pay. They key the card in themselves.',
      sensitive: true,
      handler: async (_args, rawData, context) =>
        (await taking()).takePayment(this, [...opening(), ...others], rawData, context),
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
}
