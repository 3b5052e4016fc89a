import { useState } from 'preact/hooks';
import type { Caller, CallView, ModelChoice, Move } from '../../src/dev/protocol.ts';
import { ask } from '../api.ts';

export interface Call {
  view: CallView | undefined;
  /** Whether the agent has been reloaded since the call began. */
  stale: boolean;
  busy: boolean;
  error: string | undefined;
  /** Each says whether it worked. */
  start(caller: Caller): Promise<boolean>;
  replay(): Promise<boolean>;
  move(move: Move): Promise<boolean>;
  converse(text: string, model: ModelChoice): Promise<boolean>;
  clear(): void;
}

/** The call being played. It is kept above the pages, so that looking at another does not lose it. */
export function useCall(route: string | undefined, edition: string): Call {
  const [played, setPlayed] = useState<{ view: CallView; edition: string }>();
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string>();
  const view = played?.view.route === route ? played?.view : undefined;
  const id = view?.id ?? '';

  const run = async (work: () => Promise<CallView>, recover?: () => Promise<CallView>): Promise<boolean> => {
    if (busy) return false;
    setBusy(true);
    setError(undefined);
    try {
      setPlayed({ view: await work(), edition });
      return true;
    } catch (failure) {
      setError((failure as Error).message);
      await recover?.().then(
        (latest) => setPlayed({ view: latest, edition }),
        () => {},
      );
      return false;
    } finally {
      setBusy(false);
    }
  };

  return {
    view,
    stale: view !== undefined && played?.edition !== edition,
    busy,
    error,
    start: (caller) => run(() => ask('startCall', { route: route ?? '/', caller })),
    replay: () =>
      run(() => ask('startCall', { route: route ?? '/', caller: view?.caller as Caller, replay: view?.turns })),
    move: (move) => run(() => ask('move', { id, move })),
    // The model may have used tools before it failed.
    converse: (text, model) =>
      run(
        () => ask('converse', { id, text, model }),
        () => ask('call', { id }),
      ),
    clear() {
      setPlayed(undefined);
      setError(undefined);
    },
  };
}
