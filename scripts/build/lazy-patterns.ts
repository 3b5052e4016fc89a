import type { Rolldown } from 'tsdown';

interface Node {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly regex?: { readonly pattern: string; readonly flags: string };
  readonly callee?: { readonly property?: { readonly name?: string } };
}

/** These start at the beginning of the text whatever was searched before, so their callers can share a pattern. */
const STATELESS = ['replace', 'replaceAll', 'match', 'matchAll', 'split'];

function* sharablePatterns(node: Node, parent?: Node): Generator<Required<Pick<Node, 'start' | 'end' | 'regex'>>> {
  const { start, end, regex } = node;
  if (regex && /\\p\{/i.test(regex.pattern) && !regex.flags.includes('y')) {
    if (!regex.flags.includes('g') || STATELESS.includes(parent?.callee?.property?.name ?? ''))
      yield { start, end, regex };
  }
  for (const child of Object.values(node).flat()) if (child?.type) yield* sharablePatterns(child, node);
}

/**
 * V8 looks up a class such as `\p{L}` as soon as it reads the pattern, even in a function that never runs. This makes
 * each such pattern when it is first reached.
 */
export function withLazyPatterns(context: Rolldown.PluginContext, code: string): string {
  const found = [...sharablePatterns(context.parse(code) as Node)].sort((a, b) => b.start - a.start);
  const lazy = found.reduce((text, { start, end, regex }, at) => {
    const made = `new RegExp(${JSON.stringify(regex.pattern)}, "${regex.flags}")`;
    return `${text.slice(0, start)}(lazyPatterns[${at}] ??= ${made})${text.slice(end)}`;
  }, code);
  return `const lazyPatterns = [];\n${lazy}`;
}
