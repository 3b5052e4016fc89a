import { suggest } from '../../base/input/suggest.ts';
import { STEP_TOOLS } from '../platform-tools.ts';
import type { ContextData, StepData } from './data.ts';
import { renderStep } from './render.ts';

function needKnown(names: readonly string[] | undefined, known: readonly string[], kind: string, where: string): void {
  const stray = names?.find((name) => !known.includes(name));
  if (stray !== undefined)
    throw new Error(`${where} names the ${kind} "${stray}", which does not exist. ${suggest(stray, known)}`);
}

const placeOf = (step: StepData, context: ContextData): string => `Step "${step.name}" of context "${context.name}"`;

function checkStep(step: StepData, context: ContextData, contextNames: readonly string[]): void {
  const where = placeOf(step, context);
  const stepNames = context.steps.map(({ name }) => name);
  const { gather_info: gather } = step;
  if (!renderStep(step).text && !gather && !step.reset)
    throw new Error(`${where} has no instructions. Call setText or addSection.`);
  needKnown(step.valid_steps, [...stepNames, 'next'], 'step', where);
  needKnown(step.valid_contexts, contextNames, 'context', where);
  if (step.end && step.valid_steps?.length) throw new Error(`${where} ends the flow, so it cannot have valid steps.`);
  if (!gather) return;
  if (gather.questions.length === 0) throw new Error(`${where} gathers nothing. Call addGatherQuestion.`);
  const action = gather.completion_action;
  if (action === 'next_step' && step === context.steps.at(-1)) {
    throw new Error(`${where} is the last, so its gather has no "next_step". Add a step after it, or name one.`);
  }
  needKnown(action === undefined ? [] : [action], [...stepNames, 'next_step'], 'step', where);
}

/** Throws for the first step or context that does not resolve. */
export function checkFlow(contexts: readonly ContextData[]): void {
  const names = contexts.map(({ name }) => name);
  if (!names.includes('default')) {
    throw new Error(
      `A call starts in the context called "default", and there is none. Found: ${names.join(', ') || 'no context'}.`,
    );
  }
  const twice = names.find((name, position) => names.indexOf(name) !== position);
  if (twice) throw new Error(`Context "${twice}" is defined twice, by the agent and a skill or by two skills.`);
  for (const context of contexts) {
    const where = `Context "${context.name}"`;
    const stepNames = context.steps.map(({ name }) => name);
    if (stepNames.length === 0) throw new Error(`${where} has no steps. Call addStep.`);
    needKnown(context.initial_step === undefined ? [] : [context.initial_step], stepNames, 'step', where);
    needKnown(context.valid_steps, [...stepNames, 'next'], 'step', where);
    needKnown(context.valid_contexts, names, 'context', where);
    for (const step of context.steps) checkStep(step, context, names);
  }
}

/** Throws for the first tool that a step names and the agent lacks. Without `tools`, any name may exist. */
export function checkFlowTools(contexts: readonly ContextData[], tools: readonly string[] | undefined): void {
  if (!tools) return;
  for (const context of contexts) {
    for (const step of context.steps) {
      const gathering = step.gather_info?.questions.flatMap((question) => question.functions ?? []) ?? [];
      const named = [...(step.functions ?? []), ...gathering].filter((name) => !STEP_TOOLS.includes(name));
      needKnown(named, tools, 'tool', placeOf(step, context));
    }
  }
}
