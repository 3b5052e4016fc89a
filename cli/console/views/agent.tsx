import type { VNode } from 'preact';
import type { AgentView, ToolView } from '../../src/dev/protocol.ts';
import { typeLabel } from '../call/arguments.ts';
import { Card, CopyButton, JsonView, plural, Tag } from '../parts.tsx';

/** The prompt's own Markdown has only headings and lists. Everything else stays as it was typed. */
function Prompt({ text }: { text: string }): VNode {
  const lines = text.split('\n').filter((line) => line.trim());
  return (
    <div class="prose">
      {lines.map((line) => {
        const [, mark, rest] = /^(#+|-) (.*)/.exec(line) ?? [];
        if (mark === '-') return <p class="bullet">{rest}</p>;
        return mark ? <h3>{rest}</h3> : <p>{line}</p>;
      })}
    </div>
  );
}

function Tool({ tool: { name, description, parameters, marks } }: { tool: ToolView }): VNode {
  const properties = Object.entries(parameters.properties ?? {});
  return (
    <details class="row">
      <summary>
        <code>{name}</code>
        {marks.map((mark) => (
          <Tag key={mark} tone={mark === 'no token' ? 'warn' : ''}>
            {mark}
          </Tag>
        ))}
        <span class="muted line">{description}</span>
      </summary>
      {properties.length === 0 && <p class="muted">It takes no arguments.</p>}
      <dl>
        {properties.map(([key, schema]) => (
          <div key={key}>
            <dt>
              <code>{key}</code>{' '}
              <span class="muted">{`${typeLabel(schema)}${parameters.required?.includes(key) ? ', required' : ''}`}</span>
            </dt>
            <dd>{schema.description}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}

function Findings({ findings }: Pick<AgentView, 'findings'>): VNode {
  if (findings.length === 0) return <p class="all-clear">swaigkit check finds nothing that would fail on a call.</p>;
  return (
    <Card title="Findings" aside={<span class="muted">from swaigkit check</span>}>
      {findings.map(({ severity, rule, where, problem, remedy }) => (
        <div class="row finding" key={where + problem}>
          <Tag tone={severity === 'error' ? 'bad' : 'warn'}>{severity}</Tag>
          <div>
            <p>{problem}</p>
            <p class="muted">{remedy}</p>
            <small>{`${where} · ${rule}`}</small>
          </div>
        </div>
      ))}
    </Card>
  );
}

export function AgentPage({ agent }: { agent: AgentView }): VNode {
  const { tools, skills } = agent;
  const own = tools.filter(({ skill }) => !skill);
  const groups = [
    ...(own.length > 0 ? [{ key: '', name: agent.className, description: "The agent's own tools", tools: own }] : []),
    ...skills.map((skill) => ({ ...skill, tools: tools.filter((tool) => tool.skill === skill.key) })),
  ];
  return (
    <>
      <Findings findings={agent.findings} />
      <div class="columns">
        <div>
          <Card title="Prompt">
            <Prompt text={agent.prompt} />
          </Card>
          {agent.postPrompt && (
            <Card title="After the call">
              <Prompt text={agent.postPrompt} />
            </Card>
          )}
        </div>
        <Card
          title="Skills and tools"
          aside={<span class="muted">{`${plural(skills.length, 'skill')}, ${plural(tools.length, 'tool')}`}</span>}
        >
          {groups.length === 0 && (
            <p class="row muted">
              None yet. Add one with <code>agent.addSkill('datetime')</code> and save.
            </p>
          )}
          {groups.map((group) => (
            <div key={group.key}>
              <h3 class="group">
                {group.name} <span class="muted">{group.description}</span>
              </h3>
              {group.tools.map((tool) => (
                <Tool key={tool.name} tool={tool} />
              ))}
            </div>
          ))}
        </Card>
      </div>
      <Card title="Served document" aside={<CopyButton text={JSON.stringify(agent.document, null, 2)} />}>
        <JsonView value={agent.document} label="The SWML document, with secrets masked" />
      </Card>
    </>
  );
}
