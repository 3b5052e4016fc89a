import { type PromptSection, SkillBase, z } from '@swaigkit/core';
import { once } from '@swaigkit/kit';
import { readKey } from './keys.ts';
import { CONSENT_TOOL, params, READ_TOOL } from './params.ts';

const consentPart = once(() => import('./consent.ts'));

/**
 * Reads terms to a verified caller, and keeps their consent as a signed record.
 *
 * Any word beyond plain agreement has the caller asked again, and after a no the terms must be read again. A `terms`
 * function that gives nothing means that there are none. It is called again at consent and must give the same text, so
 * leave the time of day out of it. One call stores and texts the same terms once. For several agreements, give each a
 * `tool_name`.
 */
export class AgreementSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'agreement';
  static override readonly SKILL_DESCRIPTION = 'Reads terms to a verified caller, and signs and stores their consent';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  private readonly key = readKey(this.params.private_key, 'private');

  override registerTools(): void {
    void this.kit.records;
    this.kit.needSharedState();
    const guards = { sensitive: true, requireVerifiedCaller: true };
    this.defineTool({
      name: READ_TOOL,
      description: `Read the terms of ${this.params.title} to the caller, word for word.`,
      ...guards,
      handler: async (_args, _rawData, context) => (await consentPart()).readTerms(this, context),
    });
    this.defineTool({
      name: CONSENT_TOOL,
      description: `Record whether the caller agrees to ${this.params.title}, once its terms have been read.`,
      parameters: z.object({ answer: z.string().describe("The caller's answer, in their own words") }),
      ...guards,
      handler: async ({ answer }, _rawData, context) =>
        (await consentPart()).recordConsent(this, this.key, answer, context),
    });
  }

  override getPromptSections(): PromptSection[] {
    const bullets = [
      `Once the caller is verified, use ${this.toolName(READ_TOOL)}. It speaks the terms itself: never reword or change them.`,
      `Ask whether they agree, wait for their answer, and pass their exact words to ${this.toolName(CONSENT_TOOL)}.`,
      'Nothing is agreed until the tool gives a reference.',
    ];
    return [{ title: `Consent to ${this.params.title}`, bullets }];
  }
}
