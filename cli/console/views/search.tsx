import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Found, Given, Passage } from '../../src/dev/protocol.ts';
import { ask, useAnswer } from '../api.ts';
import { Bar, Card, Code, Empty, Field, Notice, plural, submitted } from '../parts.tsx';

function Marked({ content, matched }: Passage): VNode {
  const parts = content.split(/([\p{L}\p{M}\p{N}]+)/u);
  return <p class="text">{parts.map((part) => (matched.includes(part) ? <mark>{part}</mark> : part))}</p>;
}

function reason({ keywords = 0, meaning, matched }: Passage, mode: Found['mode']): string {
  const words = [...new Set(matched.map((word) => word.toLowerCase()))].slice(0, 8).join(', ');
  if (mode === 'keyword') return words ? `Matches the words ${words}.` : 'Matches parts of words.';
  if (keywords === 0) return 'Ranked by meaning alone: it shares no telling word with the query.';
  const lead = (meaning ?? 0) >= keywords ? 'Closer in meaning than in wording' : 'Closer in wording than in meaning';
  return words ? `${lead}. It matches ${words}.` : `${lead}.`;
}

function Passages({ found: { passages, mode, ms, chunks, files, warnings } }: { found: Found }): VNode {
  const figure = (score: number | undefined): string => score?.toFixed(2) ?? '–';
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      <p
        class="muted"
        role="status"
      >{`${plural(passages.length, 'passage')} in ${ms} ms, of ${chunks.toLocaleString('en-US')} from ${plural(files, 'file')}, by ${mode === 'hybrid' ? 'meaning and keywords' : 'keywords alone'}.`}</p>
      {passages.length === 0 && <Empty title="Nothing matches">Try the words that a caller would use.</Empty>}
      {passages.map((passage, at) => (
        <Card
          key={passage.content}
          title={`${at + 1}. ${passage.section ?? passage.filename}`}
          aside={<code class="muted">{passage.filename}</code>}
        >
          <div class="row passage">
            <Marked {...passage} />
            <div>
              <Bar label="Score" share={passage.score} figure={figure(passage.score)} />
              {mode === 'hybrid' && (
                <Bar label="Meaning" tone="faint" share={passage.meaning ?? 0} figure={figure(passage.meaning)} />
              )}
              <Bar label="Keywords" tone="faint" share={passage.keywords ?? 0} figure={figure(passage.keywords)} />
              <small>{reason(passage, mode)}</small>
            </div>
          </div>
        </Card>
      ))}
    </>
  );
}

export function SearchPage({ edition }: { edition: string }): VNode | null {
  const indexes = useAnswer(() => ask('indexes'), [edition]);
  const [asked, setAsked] = useState<Given<'search'>>();
  const found = useAnswer(() => asked && ask('search', asked), [asked]);
  if (indexes.error) return <Notice tone="bad">{indexes.error}</Notice>;
  if (!indexes.value) return null;
  if (indexes.value.length === 0)
    return (
      <Empty title="There is no index in this project">
        <p>Build one from a folder of documents, and give it to the agent.</p>
        <Code>
          {
            "npx sw-search ./help --output help.swsearch\n\nagent.addSkill('native_vector_search', { index_file: 'help.swsearch' });"
          }
        </Code>
      </Empty>
    );
  return (
    <>
      <form
        class="inline"
        onSubmit={submitted((fields) =>
          setAsked({ index: String(fields.get('index')), query: String(fields.get('query')) }),
        )}
      >
        <Field label="Index">
          {(ids) => (
            <select {...ids} name="index">
              {indexes.value?.map((file) => (
                <option key={file}>{file}</option>
              ))}
            </select>
          )}
        </Field>
        <Field label="Query">
          {(ids) => <input {...ids} name="query" type="search" required placeholder="Ask as a caller would" />}
        </Field>
        <button type="submit" class="primary">
          {found.busy && asked ? 'Searching' : 'Search'}
        </button>
      </form>
      {found.error && <Notice tone="bad">{found.error}</Notice>}
      {found.value && <Passages found={found.value} />}
      {!asked && (
        <Empty title="See what a caller's question finds">
          Each passage shows its score, and what meaning and keywords would each give it.
        </Empty>
      )}
    </>
  );
}
