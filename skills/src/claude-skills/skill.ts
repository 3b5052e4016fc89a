import { type PromptSection, SkillBase, type ToolDefinition } from '@swaigkit/core';
import type { Offer } from './offer.ts';
import { params } from './params.ts';

/**
 * Gives the agent the instructions in a folder of `SKILL.md` folders. It runs none of their commands or scripts.
 *
 * The tool's `section` is one of the folder's other `.md` files, by its relative path without the extension. Links that
 * leave the folder, hidden files and skills within the folder are left out. Files are read once, at the start. Front
 * matter that cannot be read fails the start, since it may have been meant to hide the skill.
 *
 * These are filled in, and nothing in the arguments is filled in again or run as a template:
 * - `$ARGUMENTS`: the arguments. A text without this place gets them at its end.
 * - `$ARGUMENTS[0]` and so on: one word of them. `$0` to `$9` are the same, where the text also takes every earlier
 *   word or `argument-hint` has a bracketed part for it. So `$20` stays a price, and `\$0` is how to write that one.
 * - `${CLAUDE_SKILL_DIR}`: the skill's folder. `${CLAUDE_SESSION_ID}`: the call's id, in a skill that has a tool.
 *
 * In a bundle, ship the folder beside it, and bundle as CommonJS or keep swaigkit external. The libraries that read the
 * files do not load from an ES module bundle.
 */
export class ClaudeSkillsSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'claude_skills';
  static override readonly SKILL_DESCRIPTION = 'Offers the instructions in SKILL.md folders as tools';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  static override nameTool(original: string, toolName: string): string {
    return `${toolName}_${original}`;
  }

  private offer: Offer = { tools: [], knowledge: [] };

  override getInstanceKey(): string {
    return `claude_skills_${this.params.tool_name ?? this.params.skills_path}`;
  }

  override async setup(): Promise<void> {
    const { readOffer } = await import('./offer.ts');
    this.offer = readOffer(this.params, (message) => this.logger.warn(message));
  }

  override getTools(): readonly ToolDefinition[] {
    return this.offer.tools;
  }

  override getPromptSections(): readonly PromptSection[] {
    const { prompt_title: title, prompt_intro: body } = this.params;
    const bullets = this.offer.tools.map(({ name, description }) => `${this.toolName(name)}: ${description}`);
    return [...(bullets.length > 0 ? [{ title, body, bullets }] : []), ...this.offer.knowledge];
  }
}
