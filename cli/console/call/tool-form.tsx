import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Schema, ToolView } from '../../src/dev/protocol.ts';
import { Field, Notice, submitted } from '../parts.tsx';
import { argumentsFrom, choicesOf, controlOf, typeLabel } from './arguments.ts';
import type { Call } from './use-call.ts';

function Argument({
  name,
  field,
  schema,
  required,
}: {
  name: string;
  field: string;
  schema: Schema;
  required: boolean;
}): VNode {
  const control = controlOf(schema);
  const placeholder = schema.default === undefined ? undefined : JSON.stringify(schema.default);
  const label = (
    <>
      {name}{' '}
      <span class="muted">
        {[control !== 'choice' && typeLabel(schema), required && 'required'].filter(Boolean).join(', ')}
      </span>
    </>
  );
  return (
    <Field label={label} hint={schema.description}>
      {(ids) => {
        if (control === 'json')
          return (
            <textarea
              {...ids}
              name={field}
              rows={2}
              spellcheck={false}
              placeholder={placeholder ?? (schema.type === 'array' ? '[ ]' : '{ }')}
            />
          );
        if (control !== 'choice')
          return (
            <input
              {...ids}
              name={field}
              autocomplete="off"
              inputMode={control === 'number' ? 'decimal' : 'text'}
              placeholder={placeholder}
            />
          );
        return (
          <select {...ids} name={field}>
            {!required && <option value="">(left out)</option>}
            {choicesOf(schema)?.map((choice, at) => (
              <option key={String(choice)} value={at}>
                {String(choice)}
              </option>
            ))}
          </select>
        );
      }}
    </Field>
  );
}

export function ToolForm({ tools, call }: { tools: ToolView[]; call: Call }): VNode {
  const [chosen, choose] = useState('');
  const [problem, setProblem] = useState('');
  const tool = tools.find(({ name }) => name === chosen) ?? tools[0];
  if (!tool) return <p class="row muted">The model has no tool that it may call now.</p>;
  const { name, description, parameters } = tool;
  const run = (fields: FormData): void => {
    try {
      void call.move({ do: 'tool', name, args: argumentsFrom(fields, parameters) });
      setProblem('');
    } catch (error) {
      setProblem((error as Error).message);
    }
  };
  return (
    <form class="row" onSubmit={submitted(run)}>
      <Field label="Tool" hint={description}>
        {(ids) => (
          <select {...ids} value={name} onChange={({ currentTarget }) => choose(currentTarget.value)}>
            {tools.map((each) => (
              <option key={each.name}>{each.name}</option>
            ))}
          </select>
        )}
      </Field>
      {Object.entries(parameters.properties ?? {}).map(([key, schema], at) => (
        <Argument
          key={`${name} ${key}`}
          name={key}
          field={`field${at}`}
          schema={schema}
          required={parameters.required?.includes(key) ?? false}
        />
      ))}
      {problem && <Notice tone="bad">{problem}</Notice>}
      <button type="submit" class="primary" aria-disabled={call.busy}>
        Run tool
      </button>
    </form>
  );
}
