import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { ONE_TIME_CODE, once } from '@swaigkit/kit';
import { params } from './params.ts';

const CHECK_CODE_TOOL = `check_${ONE_TIME_CODE.toolSuffix}`;
const SEND_TOOL = 'send_verification_code';

const tools = once(() => import('./tools.ts'));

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
    const { ask_for } = this.params;
    this.kit.needSharedState();
    const account = z.string().trim().min(1).max(200).describe(`The caller's ${ask_for}`);
    this.defineTool({
      name: SEND_TOOL,
      description: 'Text the caller a one-time code, to verify who they are.',
      parameters: z.object(ask_for ? { account } : {}),
      sensitive: true,
      handler: async (args, _rawData, context) =>
        (await tools()).sendCode(this, ask_for && (args as { account: string }).account, context),
    });
    this.defineTool({
      name: CHECK_CODE_TOOL,
      description: 'Check the one-time code that the caller has read out.',
      parameters: z.object({ code: z.string().describe('The code, as the caller said it') }),
      sensitive: true,
      handler: async ({ code }, _rawData, { callId }) => (await tools()).checkCode(this, code, callId),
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
}
