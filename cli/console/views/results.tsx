import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Results } from '../../src/dev/protocol.ts';
import { ask, useAnswer } from '../api.ts';
import { Bar, Card, Empty, JsonView, Notice, Tag } from '../parts.tsx';

type Survey = Results['surveys'][number];

function Question({ text, answered, skipped, mean, counts = [], latest = [] }: Survey['questions'][number]): VNode {
  const share = (count: number): number => (answered > 0 ? count / answered : 0);
  return (
    <Card title={text}>
      <div class="row">
        <p class="muted">
          {[`${answered} answered`, skipped > 0 && `${skipped} skipped`, mean !== undefined && `mean ${mean}`]
            .filter(Boolean)
            .join(' · ')}
        </p>
        {counts.map(({ value, label, count }) => (
          <Bar
            key={value}
            label={label ? `${value} ${label}` : String(value)}
            share={share(count)}
            figure={`${count} (${Math.round(share(count) * 100)}%)`}
          />
        ))}
        {latest.slice(0, 6).map((answer) => (
          <blockquote>{answer}</blockquote>
        ))}
      </div>
    </Card>
  );
}

function SurveyCharts({ survey, complete, partial, meanScore, questions }: Survey): VNode {
  const totals = {
    Complete: complete,
    Unfinished: partial,
    Completion: `${Math.round((100 * complete) / (complete + partial))}%`,
    'Mean score': meanScore,
  };
  return (
    <>
      <h2>{survey}</h2>
      <dl class="totals">
        {Object.entries(totals).map(
          ([term, figure]) =>
            figure !== undefined && (
              <div key={term} class="card total">
                <dt class="muted">{term}</dt>
                <dd>{figure}</dd>
              </div>
            ),
        )}
      </dl>
      <div class="tiles">
        {questions.map((question) => (
          <Question {...question} />
        ))}
      </div>
    </>
  );
}

export function ResultsPage({ route, edition }: { route: string; edition: string }): VNode | null {
  const [round, setRound] = useState(0);
  const { value, error } = useAnswer(() => ask('results', { route }), [route, edition, round]);
  if (error) return <Notice tone="bad">{error}</Notice>;
  if (!value) return null;
  const { surveys, records } = value;
  return (
    <>
      <div class="actions end">
        <button type="button" onClick={() => setRound(round + 1)}>
          Refresh
        </button>
      </div>
      {surveys.length + records.length === 0 && (
        <Empty title="No caller has left anything yet">
          <p>
            A survey's answers appear here as charts, and forms and messages as a list. <a href="#call">Play a call</a>{' '}
            to make some.
          </p>
        </Empty>
      )}
      {surveys.map((survey) => (
        <SurveyCharts key={survey.survey} {...survey} />
      ))}
      {records.length > 0 && (
        <Card title="Latest records">
          {records.map(({ id, kind, status, caller, createdAt, data }) => (
            <details class="row" key={id}>
              <summary>
                <code>{kind}</code>
                <Tag tone={status === 'complete' ? 'good' : 'warn'}>{status}</Tag>
                <span class="muted">{`${caller ?? 'withheld'} · ${new Date(createdAt).toLocaleString()}`}</span>
                <span class="muted line">{JSON.stringify(data.answers ?? data).slice(0, 200)}</span>
              </summary>
              <JsonView value={data} />
            </details>
          ))}
        </Card>
      )}
    </>
  );
}
