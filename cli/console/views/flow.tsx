import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AgentView, CallView, StepView } from '../../src/dev/protocol.ts';
import { Card, Code, Empty, plural } from '../parts.tsx';
import { BOX, layOut, type Node } from './flow-layout.ts';

const EXAMPLE = `const flow = agent.defineContexts().addContext('default');
flow.addStep('greet', { task: 'Ask what they need.', validSteps: ['help'] });
flow.addStep('help', { task: 'Help with it.' });`;

function summary({ tools, questions, end }: StepView, opensCall: boolean): string {
  const allowed =
    tools === undefined
      ? opensCall
        ? 'all tools'
        : 'tools as before'
      : tools.length === 0
        ? 'no tools'
        : plural(tools.length, 'tool');
  return [questions.length > 0 && plural(questions.length, 'question'), allowed, end && 'ends']
    .filter(Boolean)
    .join(' · ');
}

function Detail({ node: { context, step } }: { node: Node }): VNode {
  const facts = {
    'Done when': step.criteria,
    Tools: step.tools ? step.tools.join(', ') || 'None' : 'Those of the step before; at first, all',
    Gathers: step.questions.join(', '),
    'Goes to steps': step.steps.join(', ') || 'None that the model may choose',
    'Goes to contexts': step.contexts.join(', '),
  };
  return (
    <Card title={step.name} aside={<span class="muted">{`in ${context.name}`}</span>}>
      <p class="row text">{step.text.replace(/^#+ /gm, '')}</p>
      <dl class="row">
        {Object.entries(facts).map(
          ([term, text]) =>
            text && (
              <div key={term}>
                <dt class="muted">{term}</dt>
                <dd>{text}</dd>
              </div>
            ),
        )}
      </dl>
    </Card>
  );
}

export function FlowPage({ agent, call }: { agent: AgentView; call: CallView | undefined }): VNode {
  const [chosen, choose] = useState<string>();
  if (agent.contexts.length === 0)
    return (
      <Empty title="This agent has no steps">
        <p>It works from one prompt. Contexts and steps lead a call through stages, and are drawn here.</p>
        <Code>{EXAMPLE}</Code>
      </Empty>
    );
  const { width, height, frames, nodes, edges } = layOut(agent.contexts);
  const keyOf = ({ context, step }: Node): string => JSON.stringify([context.name, step.name]);
  const current = nodes.find(
    ({ context, step }) => !call?.ended && context.name === call?.context && step.name === call.step,
  );
  const shown = nodes.find((node) => keyOf(node) === chosen) ?? current ?? nodes[0];
  return (
    <div class={`columns ${frames.length > 2 ? 'stacked' : 'wide'}`}>
      <Card title="Contexts and steps" aside={<span class="muted">Dashed arrows change context</span>}>
        <div class="scroller">
          <div class="diagram" style={{ width, height }}>
            <svg width={width} height={height} aria-hidden="true">
              <marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto">
                <path d="M0 0l8 4-8 4z" />
              </marker>
              {frames.map(({ name, x, ...size }) => (
                <g key={name} class="frame">
                  <rect x={x} y={24} rx={12} {...size} />
                  <text x={x + 14} y={46}>
                    {name}
                  </text>
                </g>
              ))}
              {edges.map(({ from, path, across }) => (
                <path
                  key={path}
                  d={path}
                  class={`edge${across ? ' across' : ''}${from === shown ? ' lit' : ''}`}
                  marker-end="url(#arrow)"
                />
              ))}
            </svg>
            {nodes.map((node) => (
              <button
                key={keyOf(node)}
                type="button"
                class={`node${node === current ? ' current' : ''}`}
                style={{ left: node.x, top: node.y, ...BOX }}
                aria-pressed={node === shown}
                onClick={() => choose(keyOf(node))}
              >
                <strong>{node.step.name}</strong>
                <small>
                  {node === current
                    ? 'the call is here'
                    : `${node.step.name === node.context.initial ? 'first · ' : ''}${summary(node.step, node.context.name === 'default' && node.step.name === node.context.initial)}`}
                </small>
              </button>
            ))}
          </div>
        </div>
      </Card>
      {shown && <Detail node={shown} />}
    </div>
  );
}
