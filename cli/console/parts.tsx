import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';

export const plural = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export function Card({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Notice({ tone, children }: { tone: 'bad' | 'warn'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export const Tag = ({ tone = '', children }: { tone?: string; children: ComponentChildren }): VNode => (
  <span class={`tag ${tone}`}>{children}</span>
);

export function Field({
  label,
  hint,
  children,
}: {
  label: ComponentChildren;
  hint?: string | undefined;
  children(ids: { id: string; 'aria-describedby': string | undefined }): VNode;
}): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

const JSON_TOKEN = /("(?:[^"\\]|\\.)*":?|\b(?:true|false|null)\b|-?\d[\d.e+-]*)/;
/** Past this, colouring would make the page slow. */
const MAX_COLOURED = 200_000;

export function Code({ children, label }: { children: ComponentChildren; label?: string | undefined }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section class="code" tabIndex={0} aria-label={label}>
      <pre>{children}</pre>
    </section>
  );
}

export function JsonView({ value, label }: { value: unknown; label?: string }): VNode {
  const text = typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? '');
  if (typeof value === 'string' || text.length > MAX_COLOURED) return <Code label={label}>{text}</Code>;
  const kindOf = (token: string): string =>
    token.endsWith(':') ? 'key' : token.startsWith('"') ? 'string' : 'literal';
  const parts = text.split(JSON_TOKEN).map((part, at) => (at % 2 ? <span class={kindOf(part)}>{part}</span> : part));
  return <Code label={label}>{parts}</Code>;
}

export function CopyButton({ text, label = 'Copy' }: { text: string; label?: string }): VNode {
  const [said, setSaid] = useState('');
  const copy = async (): Promise<void> => {
    setSaid(
      await navigator.clipboard.writeText(text).then(
        () => 'Copied',
        () => 'Select it to copy',
      ),
    );
    setTimeout(() => setSaid(''), 2000);
  };
  return (
    <button type="button" onClick={copy} aria-live="polite">
      {said || label}
    </button>
  );
}

/** One row of a bar chart. `share` runs from 0 to 1. */
export function Bar({
  label,
  share,
  figure,
  tone = '',
}: {
  label: string;
  share: number;
  figure: string;
  tone?: string;
}): VNode {
  return (
    <div class="bar">
      <span>{label}</span>
      <span class="track" aria-hidden="true">
        <span class={`fill ${tone}`} style={{ width: `${Math.min(1, share) * 100}%` }} />
      </span>
      <span class="figure">{figure}</span>
    </div>
  );
}

/** For `onSubmit`: gives the form's fields instead of leaving the page. */
export const submitted =
  (handle: (fields: FormData, form: HTMLFormElement) => unknown) =>
  (event: SubmitEvent): void => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    handle(new FormData(form), form);
  };
