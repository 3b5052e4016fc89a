import { useEffect, useState } from 'preact/hooks';
import type { ConsoleEvent, Exchange, Given, Methods, Status } from '../src/dev/protocol.ts';

const KEPT_EXCHANGES = 200;

export async function ask<M extends keyof Methods>(method: M, given?: Given<M>): Promise<ReturnType<Methods[M]>> {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(given ?? {}) };
  const response = await fetch(`/api/${method}`, init).catch(() => {
    throw new Error('swaigkit dev is not running. Start it again in the terminal.');
  });
  const { value, error } = await response.json();
  if (!response.ok) throw new Error(error);
  return value;
}

interface Loaded<T> {
  value?: T | undefined;
  error?: string;
  busy: boolean;
}

/** The answer to the latest question. The one before stays until it comes. */
export function useAnswer<T>(question: () => Promise<T> | undefined, inputs: unknown[]): Loaded<T> {
  const [state, setState] = useState<Loaded<T>>({ busy: true });
  useEffect(() => {
    let latest = true;
    const answer = question();
    setState(({ value }) => ({ value, busy: answer !== undefined }));
    answer?.then(
      (value) => latest && setState({ value, busy: false }),
      ({ message }: Error) => latest && setState({ error: message, busy: false }),
    );
    return () => {
      latest = false;
    };
  }, inputs);
  return state;
}

interface Live {
  status: Status | undefined;
  exchanges: Exchange[];
  connected: boolean;
  /** Differs for each load of the agent, also over a restart of the command. */
  edition: string;
}

export function useLive(): Live {
  const [live, setLive] = useState<Live & { run: number }>({
    status: undefined,
    exchanges: [],
    connected: true,
    edition: '',
    run: 0,
  });
  useEffect(() => {
    const events = new EventSource('/api/events');
    events.onopen = () => setLive((now) => ({ ...now, connected: true, exchanges: [], run: now.run + 1 }));
    events.onerror = () => setLive((now) => ({ ...now, connected: false }));
    events.onmessage = ({ data }) => {
      const event: ConsoleEvent = JSON.parse(data);
      setLive((now) =>
        'status' in event
          ? { ...now, status: event.status, edition: `${now.run}.${event.status.load}` }
          : { ...now, exchanges: [...now.exchanges, ...event.exchanges].slice(-KEPT_EXCHANGES) },
      );
    };
    return () => events.close();
  }, []);
  return live;
}

/** State that outlasts a reload of the page. Never a key or a password. */
export function useRemembered<T>(name: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => {
    try {
      return JSON.parse(localStorage.getItem(`swaigkit.${name}`) ?? '');
    } catch {
      return initial;
    }
  });
  const remember = (next: T): void => {
    setValue(next);
    try {
      localStorage.setItem(`swaigkit.${name}`, JSON.stringify(next));
    } catch {}
  };
  return [value, remember];
}
