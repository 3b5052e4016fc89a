import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { OVERLOADED } from '../base/http/message.ts';
import { gatherLines } from '../base/log/outlet.ts';
import { sendNode } from './node-transport.ts';

/** How long requests run before the thread looks for new ones. */
const SLICE_MS = 5;
/** A new call is turned away sooner than a request of one that is under way. */
const MAX_WAIT_MS = { fetch: 1000, midCall: 2000 };
/** Once it is shedding, the queue is kept this short, or every request that is served would have waited the most. */
const SHEDDING_SHARE = 0.25;
/** It goes on shedding early until it has had no need to for this long. */
const CALM_MS = 1000;
/** Requests may turn slow without warning, and all of a batch are run. */
const MAX_BATCH = 32;
const MAX_YIELDS = 32;

// Taken now, or a test that fakes its timers would never get an answer from its own server.
const { setImmediate } = globalThis;

interface Waiting {
  request: IncomingMessage;
  response: ServerResponse;
  since: number;
}

/** Calls `done` when its work on the request is over, whether or not the client is still there. */
export type Serve = (request: IncomingMessage, response: ServerResponse, done: () => void) => void;

const PROBE = /\/(health|ready)\/?(\?|$)/;
const MID_CALL = /\/(swaig|post_prompt)\/?(\?|$)/;

/**
 * Turns away what a server cannot serve in time. A busy Node leaves its backlog in the kernel, where nothing can tell
 * how long it has waited. So requests are read at once and wait here, and are run a slice at a time. Running them
 * together, and not each between two system calls, also lets it serve more of them.
 */
export class Admission {
  private readonly serve: Serve;
  private readonly maxInFlight: number;
  private readonly onShedding: () => void;
  private readonly queue: Waiting[] = [];
  private inFlight = 0;
  /** When this turn of the event loop began to run requests; undefined between turns. */
  private sliceStart: number | undefined;
  private accepted = false;
  private yields = 0;
  /** How many waiting requests fit a slice, and how many this one has started. */
  private batch = 1;
  private drained = 0;
  private shedAt = -Infinity;

  constructor(serve: Serve, maxInFlight: number, onShedding: () => void) {
    this.serve = serve;
    this.maxInFlight = maxInFlight;
    this.onShedding = onShedding;
  }

  /** Node accepts one connection in each turn, so more may be behind this one. */
  readonly connected = (): void => {
    this.accepted = true;
    this.beginSlice(performance.now());
  };

  readonly listener: RequestListener = (request, response) => {
    const now = performance.now();
    this.beginSlice(now);
    const full = this.inFlight + this.queue.length >= this.maxInFlight;
    if ((full || this.queue.length >= this.batch) && PROBE.test(request.url ?? '')) this.run(request, response);
    else if (full) this.shed(response, now);
    else this.queue.push({ request, response, since: now });
  };

  readonly isBusy = (): boolean => this.inFlight > 0;

  private readonly finished = (): void => void this.inFlight--;

  private run(request: IncomingMessage, response: ServerResponse): void {
    this.inFlight++;
    this.serve(request, response, this.finished);
  }

  private shed(response: ServerResponse, now: number): void {
    if (now - this.shedAt > CALM_MS) this.onShedding();
    this.shedAt = now;
    sendNode(response, OVERLOADED);
  }

  private beginSlice(now: number): void {
    if (this.sliceStart === undefined) setImmediate(this.endSlice);
    this.sliceStart ??= now;
  }

  private readonly endSlice = (): void => {
    const took = performance.now() - (this.sliceStart as number);
    if (this.drained > 0)
      this.batch = Math.max(1, Math.min(this.batch * 2, MAX_BATCH, Math.floor((this.drained * SLICE_MS) / took)));
    this.drained = 0;
    this.sliceStart = undefined;
    // Taking in the connections that wait comes first, but not for ever.
    this.yields = this.accepted && this.yields < MAX_YIELDS ? this.yields + 1 : 0;
    this.accepted = false;
    if (this.yields > 0) this.beginSlice(performance.now());
    else if (this.queue.length > 0) this.drain(performance.now());
  };

  /**
   * A handler's work follows its request's body, some ticks after this returns. So a slice is a number of requests,
   * which grows while slices are short and shrinks when they are not.
   */
  private drain(now: number): void {
    const share = now - this.shedAt < CALM_MS ? SHEDDING_SHARE : 1;
    let started = 0;
    if (this.queue.length > 1) gatherLines();
    while (started < this.batch && this.queue.length > 0) {
      const { request, response, since } = this.queue.shift() as Waiting;
      if (request.socket.destroyed) continue;
      const waited = (now - since) / share;
      if (waited > MAX_WAIT_MS.fetch && (waited > MAX_WAIT_MS.midCall || !MID_CALL.test(request.url ?? '')))
        this.shed(response, now);
      else {
        started++;
        this.run(request, response);
      }
    }
    this.beginSlice(now);
    this.drained = started;
  }
}
