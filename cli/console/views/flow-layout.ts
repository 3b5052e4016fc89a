import type { ContextView, StepView } from '../../src/dev/protocol.ts';

export const BOX = { width: 188, height: 58 };
const ROW = 100;
/** Between a context's frame and its steps, which is where arrows run. */
const SIDE = 44;
const COLUMN = BOX.width + 2 * SIDE + 44;
const TOP = 62;

export interface Node {
  context: ContextView;
  step: StepView;
  x: number;
  y: number;
}

interface Layout {
  width: number;
  height: number;
  frames: { name: string; x: number; width: number; height: number }[];
  nodes: Node[];
  edges: { from: Node; path: string; across: boolean }[];
}

/** Down to the next step; round the right to a later one, and round the left to an earlier one. */
function pathWithin(from: Node, to: Node): string {
  const rows = Math.round((to.y - from.y) / ROW);
  if (rows === 1) return `M${from.x + BOX.width / 2} ${from.y + BOX.height}V${to.y - 2}`;
  const side = rows > 0 ? 1 : -1;
  const x = from.x + (rows > 0 ? BOX.width : 0);
  const bulge = x + side * Math.min(SIDE + 8, 26 + 10 * Math.abs(rows));
  const [start, end] = [
    from.y + BOX.height / 2 + 8 * (rows < 0 ? -1 : 1),
    to.y + BOX.height / 2 + 8 * (rows < 0 ? 1 : -1),
  ];
  return `M${x} ${start}C${bulge} ${start} ${bulge} ${end} ${x + 2 * side} ${end}`;
}

/** Through the gap beside the frame, and over the tops of the frames between, so that it crosses no step. */
function pathAcross(from: Node, to: Node, lane: number): string {
  const side = to.x > from.x ? 1 : -1;
  const x = from.x + (side > 0 ? BOX.width : 0);
  const gap = x + side * (SIDE + 8 + (lane % 3) * 4);
  const target = to.x + BOX.width / 2 - side * 30;
  return `M${x} ${from.y + BOX.height / 2 - 14}H${gap}V${2 + (lane % 3) * 5}H${target}V22`;
}

/** One column for each context, with its steps in their order. */
export function layOut(contexts: readonly ContextView[]): Layout {
  const frames = contexts.map(({ name, steps }, at) => ({
    name,
    x: 8 + at * COLUMN,
    width: BOX.width + 2 * SIDE,
    height: TOP + steps.length * ROW - 42,
  }));
  const nodes = contexts.flatMap((context, column) =>
    context.steps.map((step, row) => ({ context, step, x: 8 + SIDE + column * COLUMN, y: TOP + row * ROW })),
  );
  const find = (context: string, step: string | undefined): Node[] =>
    nodes.filter((node) => node.context.name === context && node.step.name === step);
  const edges = nodes.flatMap((from) => [
    ...from.step.steps
      .flatMap((name) => find(from.context.name, name))
      .map((to) => ({ from, path: pathWithin(from, to), across: false })),
    ...contexts.flatMap(({ name, initial }, lane) =>
      (from.step.contexts.includes(name) ? find(name, initial) : []).map((to) => ({
        from,
        path: to.context === from.context ? pathWithin(from, to) : pathAcross(from, to, lane),
        across: true,
      })),
    ),
  ]);
  return {
    width: contexts.length * COLUMN - 28,
    height: Math.max(...frames.map(({ height }) => height)) + 34,
    frames,
    nodes,
    edges,
  };
}
