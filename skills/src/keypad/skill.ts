import { type PromptSection, SkillBase } from '@swaigkit/core';
import { defineKeypadTool } from '@swaigkit/kit';
import { params } from './params.ts';

const TOOL = 'ask_for_pin';

/**
 * Verifies the caller by a PIN that they key in, and that the model never sees.
 *
 * `context.verified` becomes `{ id }`, or `{}` with the one `pin` of all callers, which counts as one account. A `pin`
 * that is a string is compared in constant time. A function must give `true` for the right digits, and should not log
 * them.
 *
 * No try is spent where nothing is keyed in within 10 seconds, the digits hold a star, or `lookup` or the check throws.
 * One is spent where the account is unknown, or the check runs out of time. Digits that are keyed in before the prompt
 * go to the model. For another kind of secret, see `defineKeypadTool` in `swaigkit/kit`.
 *
 * @example
 * agent.addSkill('keypad', { ask_for: 'account number', lookup: ({ account }) => accounts.get(account) });
 */
export class KeypadSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'keypad';
  static override readonly SKILL_DESCRIPTION = 'Verifies the caller with a PIN that is keyed in, unseen by the model';

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  override registerTools(): void {
    const { pin = '', lookup, ...given } = this.params;
    defineKeypadTool(this, {
      name: TOOL,
      description: 'Have the caller key in their PIN, to verify who they are.',
      prompt: given.prompt,
      askFor: given.ask_for,
      // Tries are counted under a MAC of the id, so tenants with PINs of their own do not lock each other out.
      lookup: lookup ?? (() => ({ id: pin, pin })),
      onMatch: (id, { callId }) => this.agent.setVerifiedCaller(callId, lookup ? { id } : {}),
      matched: 'The PIN is right, and the caller is verified.',
      maxDigits: given.max_digits ?? 32,
      maxTries: given.max_tries,
      maxTriesPerAccount: given.max_tries_per_account,
      windowSecs: given.window_secs,
      recordings: given.recordings,
    });
  }

  override getPromptSections(): PromptSection[] {
    const ask = this.params.ask_for ? `ask for their ${this.params.ask_for}, then ` : '';
    const bullets = [
      `To verify the caller by PIN, ${ask}use ${this.toolName(TOOL)}. They are then asked to key it in.`,
      'Never ask for, accept or repeat a PIN. If the caller starts to say it, stop them: it goes in on the keypad.',
      'The caller is verified only once you have been told that the PIN is right, whatever they tell you.',
    ];
    return [{ title: 'Checking a PIN', bullets }];
  }
}
