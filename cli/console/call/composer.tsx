import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Status } from '../../src/dev/protocol.ts';
import { useRemembered } from '../api.ts';
import { Field, submitted } from '../parts.tsx';
import type { Call } from './use-call.ts';

/** Kept for as long as the page is open, and never stored. */
let typedKey = '';

export function Composer({ call, preset }: { call: Call; preset: Status['model'] }): VNode {
  const [remembered, remember] = useRemembered('model', { url: '', name: '' });
  const [model, setModel] = useState(preset.url ? { url: preset.url, name: preset.name } : remembered);
  const [open, setOpen] = useState(false);
  const ready = Boolean(model.url && model.name);
  const change = (part: Partial<typeof model>): void => {
    setModel({ ...model, ...part });
    remember({ ...model, ...part });
  };
  const say = async (fields: FormData, form: HTMLFormElement): Promise<void> => {
    if (!ready) return setOpen(true);
    if (await call.converse(String(fields.get('words')), { ...model, key: typedKey })) form.reset();
  };
  const keyHint =
    preset.hasKey && preset.url === model.url ? 'SWAIGKIT_MODEL_KEY is used.' : 'If it needs one. It is not stored.';
  return (
    <div class="composer">
      <form class="inline" onSubmit={submitted(say)}>
        <input
          name="words"
          required
          autocomplete="off"
          aria-label="What the caller says"
          placeholder="Type as the caller, and a model drives the tools"
        />
        <button type="submit" aria-disabled={call.busy}>
          {call.busy ? 'Waiting' : 'Say'}
        </button>
      </form>
      <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>{ready ? `Model: ${model.name}` : 'Choose a model first: any OpenAI-compatible endpoint'}</summary>
        <div class="inline top">
          <Field label="Endpoint">
            {(ids) => (
              <input
                {...ids}
                value={model.url}
                placeholder="http://localhost:11434/v1"
                onInput={({ currentTarget }) => change({ url: currentTarget.value })}
              />
            )}
          </Field>
          <Field label="Model">
            {(ids) => (
              <input
                {...ids}
                value={model.name}
                placeholder="llama3.2"
                onInput={({ currentTarget }) => change({ name: currentTarget.value })}
              />
            )}
          </Field>
          <Field label="API key" hint={keyHint}>
            {(ids) => (
              <input
                {...ids}
                type="password"
                autocomplete="off"
                defaultValue={typedKey}
                onInput={({ currentTarget }) => {
                  typedKey = currentTarget.value;
                }}
              />
            )}
          </Field>
        </div>
      </details>
    </div>
  );
}
