import { FunctionResult, type JsonObject, type PromptSection, SkillBase, type SkillInput } from '@swaigkit/core';
import { asTransfer, params } from './params.ts';

const TOOL = 'transfer_call';

/** Sends the call to another agent or number, chosen among those that were configured. */
export class SwmlTransferSkill extends SkillBase<ReturnType<typeof params>> {
  static override readonly SKILL_NAME = 'swml_transfer';
  static override readonly SKILL_DESCRIPTION = 'Transfers the call to one of a fixed set of agents or numbers';
  static override readonly SUPPORTS_MULTIPLE_INSTANCES = true;

  static override get PARAMS(): ReturnType<typeof params> {
    return params();
  }

  constructor(given?: SkillInput<ReturnType<typeof params>>) {
    super(given);
    if (Object.keys(this.params.transfers).length + this.params.patterns.length === 0)
      throw new TypeError('Skill "swml_transfer" needs "transfers" or "patterns": give at least one destination.');
  }

  override getDataMapTools(): JsonObject[] {
    const { transfers, patterns, description, parameter_name, parameter_description, required_fields } = this.params;
    const fields = Object.keys(required_fields);
    const call_data = Object.fromEntries(fields.map((field) => [field, `\${args.${field}}`]));
    const reply = (message: string, postProcess: boolean): FunctionResult => {
      const result = new FunctionResult(message, postProcess);
      return fields.length > 0 ? result.updateGlobalData({ call_data }) : result;
    };
    const expressions = [...Object.entries(transfers), ...patterns.map(asTransfer)].map(([pattern, to]) => {
      const result = reply(to.message, to.post_process);
      const onward = to.url ? { transfer: { dest: to.url } } : { connect: { to: to.address, from: to.from_addr } };
      const main = [{ set: { ai_response: to.return_message } }, onward];
      return {
        string: `\${args.${parameter_name}}`,
        pattern,
        output: result.executeSwml({ sections: { main } }, to.final),
      };
    });
    const described = Object.entries({ ...required_fields, [parameter_name]: parameter_description });
    const properties = Object.fromEntries(
      described.map(([key, words]) => [key, { type: 'string', description: words }]),
    );
    const output = reply(this.params.default_message, this.params.default_post_process);
    const parameters = { type: 'object', properties, required: Object.keys(properties) };
    return [{ function: TOOL, description, parameters, data_map: { expressions, output } }];
  }

  override getPromptSections(): PromptSection[] {
    const names = Object.keys(this.params.transfers).map((pattern) =>
      pattern.replace(/^\/(.*)\/\w*$/, '$1').replace(/^\^|\$$/g, ''),
    );
    for (const { name: label, description } of this.params.patterns)
      names.push(description ? `${label} (${description})` : label);
    const bullet = `Use ${this.toolName(TOOL)} with a ${this.params.parameter_name} that matches one of: ${names.join('; ')}.`;
    return [{ title: 'Transfers', body: 'Tell the caller before you transfer them.', bullets: [bullet] }];
  }
}
