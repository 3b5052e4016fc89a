import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Hono } from 'hono';
import { hostWithPort } from '../base/http/place.ts';
import { needKeys } from '../base/input/check.ts';
import type { Logger } from '../base/log/logger.ts';
import { detectMode } from '../base/platform.ts';
import type { ServeOptions, Surroundings } from '../base/surroundings.ts';
import { fromCgi, sendCgi } from '../hosting/cgi.ts';
import type { NodeMiddleware, RunningServer, Site } from '../hosting/host.ts';
import { Host } from '../hosting/host.ts';
import type { LambdaEvent, LambdaResult } from '../hosting/lambda.ts';
import type { AzureRequest, AzureResult, ServerlessHandler } from '../hosting/serverless.ts';
import { invoke, isInvocation } from '../hosting/serverless.ts';

/** The key of the parts that a service owns. It is a symbol, so that no member of a subclass can collide with it. */
export const PARTS: unique symbol = Symbol.for('swaigkit.parts');

/** A tool such as swaig-test, which loads a program to look at its agents and must not let it serve. */
interface Inspector {
  /** Called in place of `run()` and `serve()` with their address, and without one when the service is handed to another host. */
  started(service: Runnable, address?: ServeOptions): void;
}

// On the global object, because the program may import another copy of this package than the tool does.
const INSPECTOR = Symbol.for('swaigkit.inspector');
const holder = globalThis as { [INSPECTOR]?: Inspector | undefined };

export const activeInspector = (): Inspector | undefined => holder[INSPECTOR];

export function setInspector(inspector: Inspector | undefined): void {
  holder[INSPECTOR] = inspector;
}

/** Whose app `getApp()` has handed out. */
export const ownerOfApp: WeakMap<object, Runnable> = new WeakMap();

/** Makes a service's host, and binds its `fetch`. */
export function hostFor(service: Runnable, site: Site, around: Surroundings): Host {
  const overridden = service.fetch !== Runnable.prototype.fetch;
  service.fetch = service.fetch.bind(service);
  return new Host(service, overridden ? undefined : service.fetch, site, around);
}

/** The ways to put a service, or a server of several, on the network. */
export abstract class Runnable {
  readonly host: string;
  readonly port: number;
  /** Follows `SIGNALWIRE_LOG_LEVEL` and `SIGNALWIRE_LOG_MODE`, and keeps known credentials out of its lines. */
  readonly log: Logger;
  /** @internal */
  abstract readonly [PARTS]: { readonly host: Host };

  /** @internal */
  constructor({ host, port, log }: Surroundings) {
    this.host = host;
    this.port = port;
    this.log = log;
  }

  /** Resolves when calls can be taken, and rejects with the reason why they cannot. */
  abstract ready(): Promise<void>;

  /** Answers one request. It is bound, so it can be handed to any server that speaks `fetch`. */
  fetch(request: Request): Promise<Response> {
    return this[PARTS].host.fetch(request);
  }

  /**
   * A Hono app to mount in another, or to add routes and middleware to. Routes that you add get no basic auth.
   *
   * Middleware that you add applies however the agent is reached.
   */
  getApp(): Hono {
    activeInspector()?.started(this);
    const app = this[PARTS].host.hono();
    ownerOfApp.set(app, this);
    return app;
  }

  /** The same as `getApp`: `app.route('/support', agent.asRouter())`. */
  asRouter(): Hono {
    return this.getApp();
  }

  /**
   * For Express: `app.use('/support', agent.asMiddleware())`. Other paths are passed on.
   *
   * A body parser may come first, unless signatures are checked: they need the body as it was sent.
   */
  asMiddleware(): NodeMiddleware {
    activeInspector()?.started(this);
    return this[PARTS].host.middleware();
  }

  /**
   * The function to export on AWS Lambda (function URLs, API Gateway versions 1 and 2, and load balancers), Azure
   * Functions (model 4) or Google Cloud Functions. Cloud Run is a plain server. The route may be left out of the path.
   *
   * On Azure, an access key in `?code=` or `x-functions-key` is hidden from your code, so `code` cannot be a parameter
   * of your own. It is added only to URLs that lead back to the same function.
   */
  asHandler(): ServerlessHandler {
    activeInspector()?.started(this);
    return ((event: LambdaEvent, context: unknown) => this.runServerless(event, context)) as ServerlessHandler;
  }

  /** Answers one invocation of a serverless function. */
  runServerless(request: AzureRequest, context?: unknown): Promise<AzureResult>;
  runServerless(request: IncomingMessage, response: ServerResponse): Promise<void>;
  runServerless(event: LambdaEvent, context?: unknown): Promise<LambdaResult>;
  async runServerless(event: unknown, context?: unknown): Promise<unknown> {
    const { host } = this[PARTS];
    host.site.checkServerless();
    return invoke(host.answer, event, context);
  }

  /**
   * Starts a server, and resolves once it listens. On SIGTERM or SIGINT it finishes the work in hand and stops. The
   * process then exits, unless you listen for that signal yourself. A second signal ends it at once.
   */
  async serve(options: ServeOptions = {}): Promise<RunningServer> {
    const { host = this.host, port = this.port } = needKeys(options, ['host', 'port'], 'serve');
    const inspector = activeInspector();
    if (inspector) {
      inspector.started(this, { host, port });
      return { url: `http://${hostWithPort(host, port)}`, port, close: async () => {} };
    }
    await this.ready();
    return this[PARTS].host.serve(host, port);
  }

  /**
   * Does what the environment calls for: it starts a server, answers the one CGI request, or gets ready for the
   * function that `asHandler` gave. Given an event, it is `runServerless`.
   *
   * The environment is told by `AWS_LAMBDA_FUNCTION_NAME` or `LAMBDA_TASK_ROOT`; `FUNCTION_TARGET`;
   * `AZURE_FUNCTIONS_ENVIRONMENT`, `FUNCTIONS_WORKER_RUNTIME` or `AzureWebJobsStorage`; and `GATEWAY_INTERFACE`. Under
   * CGI the web server must pass `Authorization` on, unless `SWML_TRUST_REMOTE_USER` is set.
   */
  run(options?: ServeOptions): Promise<RunningServer | undefined>;
  run(event: LambdaEvent, context?: unknown): Promise<LambdaResult>;
  async run(first?: ServeOptions | LambdaEvent, context?: unknown): Promise<unknown> {
    if (isInvocation(first)) return this.runServerless(first as LambdaEvent, context);
    const mode = detectMode();
    if (mode === 'server' || activeInspector()) return this.serve(first as ServeOptions);
    const { host } = this[PARTS];
    host.site.checkServerless();
    if (mode !== 'cgi') return this.ready();
    await sendCgi(await host.answer(fromCgi()));
    return this.stop();
  }

  /**
   * Closes every server, waits for the work in hand up to `SWAIGKIT_SHUTDOWN_TIMEOUT`, and then cleans up skills and
   * closes stores. `serve()` can start it all again.
   *
   * Work in hand is every request that has begun, and every handler or hook that is still running, even past its
   * deadline. Meanwhile a mounted agent answers new requests with 503. A handler or hook may await `stop()` too, but
   * only directly: behind a callback it waits for its own caller until the limit.
   */
  stop(): Promise<void> {
    return this[PARTS].host.stop();
  }
}
