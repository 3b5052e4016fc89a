import { listSkillsWithParams, type ParameterInfo, type SkillInfo } from '@swaigkit/core';
import { COMMON_PARAMS, suggest } from '@swaigkit/core/for-tools';
import { registerBuiltinSkills } from '@swaigkit/skills/built-ins';
import { type Command, Option } from 'commander';
import { print, reserveOutput } from '../shell/output.ts';
import { namesOf, type Row, rowOf, tableOf, without } from './parameter-table.ts';

interface Flags {
  json?: boolean;
  markdown?: boolean;
}

/** A skill with fewer parameters keeps its own table, even where another's has them all. */
const WORTH_A_REFERENCE = 8;

/** The skill's own parameters: the common ones are the same for all, unless it describes one itself. */
function rowsOf({ parameters = {} }: SkillInfo): Row[] {
  const common: Record<string, ParameterInfo> = COMMON_PARAMS;
  const own = Object.entries(parameters).filter(
    ([name, info]) => common[name]?.description !== (info.description ?? ''),
  );
  return own.map(rowOf);
}

function summaryOf({
  problem,
  description,
  supports_multiple_instances,
  required_env_vars = [],
  required_packages = [],
}: SkillInfo): string {
  const needs = [...required_env_vars, ...required_packages];
  const notes = [
    supports_multiple_instances && 'An agent may have several.',
    needs.length > 0 && `Needs ${needs.join(', ')}.`,
  ];
  return problem ?? [description?.replace(/\.?$/, '.'), ...notes].filter(Boolean).join(' ');
}

function asText(skill: SkillInfo): string {
  const lines = rowsOf(skill).map(([name, type, preset, meaning]) => {
    const facts = [type, preset].filter(Boolean).join('; ');
    return `  ${name}${facts && ` (${facts})`}\n      ${meaning}`;
  });
  return [`${skill.name}: ${summaryOf(skill)}`, ...lines, `  Also: ${Object.keys(COMMON_PARAMS).join(', ')}`].join(
    '\n',
  );
}

function parametersOf(skill: SkillInfo, earlier: SkillInfo[]): string[] {
  const rows = rowsOf(skill);
  const wider = earlier.find((other) => rows.length >= WORTH_A_REFERENCE && without(rows, rowsOf(other)).length === 0);
  if (wider) {
    const lacking = namesOf(without(rowsOf(wider), rows));
    return [`It takes the parameters of [${wider.name}](#${wider.name})${lacking && `, apart from ${lacking}`}.`];
  }
  const refused = rows.filter(([, type]) => type === '');
  const taken = without(rows, refused);
  return [taken.length > 0 ? tableOf(taken) : '', refused.length > 0 ? `It refuses ${namesOf(refused)}.` : ''];
}

function asMarkdown(skills: SkillInfo[]): string {
  const common = ['Every skill takes these parameters:', tableOf(Object.entries(COMMON_PARAMS).map(rowOf))];
  const sections = skills.flatMap((skill, at) => [
    `## ${skill.name}`,
    summaryOf(skill),
    ...parametersOf(skill, skills.slice(0, at)),
  ]);
  return [...common, ...sections].filter(Boolean).join('\n\n');
}

function list(name: string | undefined, { json, markdown }: Flags): void {
  reserveOutput();
  registerBuiltinSkills();
  const all = listSkillsWithParams();
  const chosen = Object.values(all).filter((skill) => name === undefined || skill.name === name);
  const [first] = chosen;
  if (name !== undefined && (!first || first.problem)) {
    throw new Error(first?.problem ?? `There is no skill "${name}". ${suggest(name, Object.keys(all))}`);
  }
  const line = (skill: SkillInfo): string =>
    `${skill.name.padEnd(24)}${summaryOf(skill)}${skill.source === 'registered' || skill.problem ? '' : ` (${skill.source})`}`;
  if (json) print(JSON.stringify(name === undefined ? chosen : first, null, 2));
  else if (markdown) print(asMarkdown(chosen));
  else print(chosen.map(name === undefined ? line : asText).join('\n'));
}

export function addSkills(program: Command): void {
  program
    .command('skills')
    .description('list the skills that this project can add by name, or the parameters of one')
    .argument('[name]', 'a skill')
    .addOption(new Option('--json', 'print JSON, with all parameters').conflicts('markdown'))
    .option('--markdown', 'print reference docs')
    .addHelpText('after', '\nExample:\n  swaigkit skills math')
    .action(list);
}
