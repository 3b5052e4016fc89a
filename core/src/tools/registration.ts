import type { Definition } from '../definition/definition.ts';
import { clashError, hiddenName, withNested } from '../definition/resolve.ts';
import type { Scope } from '../definition/scope.ts';
import { canShare } from './hooks.ts';
import type { Tool } from './tool.ts';

function findTool({ tools, skills, hiddenTools }: Definition, name: string): Tool | undefined {
  const own = tools.find((tool) => tool.name === name);
  if (own) return own;
  const brought = withNested(skills).flatMap((skill) => skill.contribution().tools);
  return brought.find((tool) => tool.name === name && !hiddenTools.includes(hiddenName(tool)));
}

function without(definition: Definition, tool: Tool): Definition {
  return tool.skill
    ? { ...definition, hiddenTools: [...definition.hiddenTools, hiddenName(tool)] }
    : { ...definition, tools: definition.tools.filter((other) => other !== tool) };
}

/** Frees a name for a new tool. A request may replace a tool of the base agent; any other clash throws. */
export function makeRoom(scope: Scope, definition: Definition, newcomer: Tool): Definition {
  const holder = findTool(definition, newcomer.name);
  if (!holder || canShare(holder, newcomer)) return definition;
  const inherited = scope.kind === 'request' && scope.root.resolved().merged.tools.includes(holder);
  if (!inherited) throw clashError(holder, newcomer);
  return without(definition, holder);
}

export function addTool(scope: Scope, tool: Tool): void {
  const { tools, hiddenTools } = makeRoom(scope, scope.definition, tool);
  scope.edit({ tools: [...tools, tool], hiddenTools });
}

export function removeTool(scope: Scope, name: string): boolean {
  const tool = findTool(scope.definition, name);
  if (tool) scope.edit(without(scope.definition, tool));
  return tool !== undefined;
}
