import { listSkillsWithParams } from '@swaigkit/core';
import { parameterSchema } from '@swaigkit/core/for-tools';
import { snakeKeys } from '@swaigkit/kit';
import { expect, test } from 'vitest';
import { builtInPrefabs } from '../agent-file/find-class.ts';
import { namesOf, rowOf, tableOf, without } from './parameter-table.ts';

const INTRO = `# Prefab reference

This page is generated from the schemas of the five [prefabs](../extend-a-prefab.md). Write each option as shown or in camelCase, beside the [options of any agent](agents.md). An option that is the same as a skill's parameter is only named, with a link to that skill.`;

const rowsOf = (parameters) => Object.entries(parameters).map(rowOf);

/** The skill that has the most of these rows, since several have one such as `language`. */
function closestSkill(rows) {
  const skills = Object.values(listSkillsWithParams()).map(({ name, parameters }) => {
    const rest = without(rows, rowsOf(parameters));
    return { name, rest, shared: without(rows, rest) };
  });
  return skills.sort((one, other) => one.rest.length - other.rest.length)[0];
}

function sectionOf({ name, OPTIONS, DEFAULT_NAME, DEFAULT_ROUTE }) {
  const parameters = Object.entries(parameterSchema(OPTIONS)).filter(([key]) => key in OPTIONS.shape);
  let rows = rowsOf(snakeKeys(Object.fromEntries(parameters)));
  const links = [];
  for (let skill = closestSkill(rows); skill.shared.length > 0; skill = closestSkill(rows)) {
    links.push(`- As in [\`${skill.name}\`](skills.md#${skill.name}): ${namesOf(skill.shared)}.`);
    rows = skill.rest;
  }
  const naming = `In an agent file it is \`${DEFAULT_NAME}\`. Its default route is \`${DEFAULT_ROUTE}\`.`;
  return [`## ${name}`, naming, rows.length > 0 && tableOf(rows, 'Option'), links.join('\n')].filter(Boolean);
}

test('the prefab reference is what the schemas say', async () => {
  const page = [INTRO, ...builtInPrefabs().flatMap(sectionOf)].join('\n\n');
  await expect(`${page}\n`).toMatchFileSnapshot('../../../docs/reference/prefabs.md');
});
