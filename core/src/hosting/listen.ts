import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hostWithPort } from '../base/http/place.ts';
import { readTls, type TlsOptions, tlsEnabled } from '../base/http/tls.ts';
import { messageOf } from '../base/input/check.ts';
import { drainer } from './drain.ts';
import { shutdownTimeoutSecs } from './shutdown.ts';

export interface Listening {
  readonly scheme: 'http' | 'https';
  /** A name under which this machine reaches the server, with its port. */
  readonly host: string;
  readonly port: number;
  /** Stops accepting, and resolves when the requests in flight have been answered. */
  close(): Promise<void>;
}

interface ListenOptions {
  host: string;
  port: number;
  tls: TlsOptions;
  requestTimeoutSecs: number;
  /** Hears of each connection that is accepted. */
  onConnection?: () => void;
  /** Default: `SWAIGKIT_SHUTDOWN_TIMEOUT`. */
  shutdownTimeoutSecs?: number;
  /** Whether requests are still being worked on, though their clients may have gone. */
  isBusy?: () => boolean;
}

/** Longer than the idle time of common load balancers, so that they close a connection before we do. */
const KEEP_ALIVE_MS = 65_000;

/** Credentials are in the headers, so this is how long a stranger can hold a connection without them. */
const HEADERS_MS = 5000;
const MAX_CONNECTIONS = 10_000;
/** Room for a burst of new connections while the thread is busy. */
const BACKLOG = 4096;

async function create(listener: RequestListener, { tls, requestTimeoutSecs }: ListenOptions): Promise<Server> {
  const timeout = Math.ceil(requestTimeoutSecs * 1000);
  const limits = {
    requestTimeout: timeout,
    headersTimeout: Math.min(timeout, HEADERS_MS),
    connectionsCheckingInterval: Math.min(timeout, 1000),
    keepAliveTimeout: KEEP_ALIVE_MS,
  };
  if (!tlsEnabled(tls)) return createServer(limits, listener);
  const options = { ...limits, ...readTls(tls), handshakeTimeout: limits.headersTimeout };
  const https = await import('node:https');
  try {
    return https.createServer(options, listener);
  } catch (error) {
    throw new Error(
      `TLS cannot use its certificate and key; both must be PEM and belong together. ${messageOf(error)}`,
    );
  }
}

export async function listen(listener: RequestListener, options: ListenOptions): Promise<Listening> {
  const server = await create(listener, options);
  const close = drainer(server, options.shutdownTimeoutSecs ?? shutdownTimeoutSecs(), options.isBusy);
  server.maxConnections = MAX_CONNECTIONS;
  if (options.onConnection) server.on('connection', options.onConnection);
  await new Promise<void>((resolve, reject) => {
    server.on('error', (error: NodeJS.ErrnoException) => {
      const cause = error.code === 'EADDRINUSE' ? 'the port is in use. Set PORT or pass another' : error.message;
      reject(new Error(`Cannot listen on ${options.host}:${options.port}: ${cause}.`, { cause: error }));
    });
    server.listen(options.port, options.host, BACKLOG, resolve);
  });
  const { port } = server.address() as AddressInfo;
  return { scheme: tlsEnabled(options.tls) ? 'https' : 'http', host: hostWithPort(options.host, port), port, close };
}
