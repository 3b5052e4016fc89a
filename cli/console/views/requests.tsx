import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Exchange, Status } from '../../src/dev/protocol.ts';
import { Card, Code, Empty, JsonView, Tag } from '../parts.tsx';

const ADVICE: Record<number, string> = {
  401: "The URL that you gave SignalWire needs the agent's user and password before the host.",
  403: 'A token or a signature did not fit. Behind a tunnel, set SWML_PROXY_URL_BASE to its public URL.',
  404: "The path is not one of the agent's. Check its route.",
  500: 'The cause is in the terminal.',
};

function purpose({ path, request, status }: Exchange): string {
  const tool = (request as { function?: unknown } | null)?.function;
  if (typeof tool === 'string') return tool;
  if (path.includes('/post_prompt')) return 'end-of-call report';
  return status === 200 && typeof request === 'object' && request && 'call' in request ? 'start of a call' : '';
}

function Row({ exchange }: { exchange: Exchange }): VNode {
  const { at, method, path, status, ms, request, reply } = exchange;
  const [open, setOpen] = useState(false);
  return (
    <details class="row exchange" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <Tag tone={status < 400 ? 'good' : 'bad'}>{status}</Tag>
        <code>{`${method} ${path.split('?')[0]}`}</code>
        <span>{purpose(exchange)}</span>
        <span class="muted push">{`${ms} ms · ${new Date(at).toLocaleTimeString()}`}</span>
      </summary>
      {ADVICE[status] && <p>{ADVICE[status]}</p>}
      {open && (
        <div class="columns">
          <div>
            <h3>{`Request to ${path}`}</h3>
            <JsonView value={request || '(no body)'} label="Request" />
          </div>
          <div>
            <h3>Reply</h3>
            <JsonView value={reply || '(no body)'} label="Reply" />
          </div>
        </div>
      )}
    </details>
  );
}

export function RequestsPage({
  exchanges,
  status,
  route,
}: {
  exchanges: Exchange[];
  status: Status;
  route: string;
}): VNode {
  if (exchanges.length === 0)
    return (
      <Empty title="Waiting for a real call">
        <p>{`Requests to ${status.agentUrl ?? "the agent's port"} appear here as they arrive. Put a tunnel in front of that port, set SWML_PROXY_URL_BASE to its address, and give your SignalWire number this URL:`}</p>
        <Code>{`https://USER:PASSWORD@YOUR-TUNNEL${route}`}</Code>
      </Empty>
    );
  return (
    <Card title="Requests to the agent's port" aside={<span class="muted">Newest first; the last 200</span>}>
      {exchanges.toReversed().map((exchange) => (
        <Row key={exchange.id} exchange={exchange} />
      ))}
    </Card>
  );
}
