import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { bufferedBody, HttpError, type Incoming, type Reply, tooLarge } from './message.ts';
import { encodePath, splitTarget, trimSlash } from './paths.ts';

/** What Express, and the frameworks modelled on it, add to a request. */
export interface FrameworkRequest extends IncomingMessage {
  baseUrl?: string;
  body?: unknown;
  rawBody?: Buffer;
}

export function readStream(stream: Readable, limit: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) return void chunks.push(chunk);
      // The rest is read and dropped: a client that is cut off in mid-upload never sees the 413.
      chunks.length = 0;
      if (size - chunk.length <= limit) reject(tooLarge(limit));
    });
    stream.on('end', () => resolve((chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString()));
    stream.on('error', () => reject(new HttpError(400, 'The connection closed before the request body ended.')));
  });
}

function readRequest(request: FrameworkRequest, limit: number): string | Promise<string> {
  if (Number(request.headers['content-length']) > limit) throw tooLarge(limit);
  if (request.rawBody) return bufferedBody(request.rawBody)(limit);
  if (!request.readableEnded && typeof request.on === 'function') return readStream(request, limit);
  // A body parser in front has used up the stream.
  const { body = '' } = request;
  return bufferedBody(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body))(limit);
}

export function fromNode(request: FrameworkRequest): Incoming {
  const { path, query } = splitTarget(request.url ?? '/');
  const prefix = request.baseUrl ? trimSlash(encodePath(request.baseUrl)) : '';
  return {
    method: request.method ?? 'GET',
    scheme: request.socket && 'encrypted' in request.socket ? 'https' : 'http',
    prefix,
    path,
    query,
    headers: request.headers as Incoming['headers'],
    address: request.socket?.remoteAddress,
    dedicated: prefix !== '',
    readBody: (limit) => readRequest(request, limit),
  };
}

export function sendNode(response: ServerResponse, { status, headers, body }: Reply): void {
  const length = Buffer.byteLength(body);
  const lines = ['content-length', String(length)];
  for (const name in headers) lines.push(name, headers[name] as string);
  response.writeHead(status, lines);
  // ASCII is the same in both encodings, and Latin-1 is a plain copy.
  response.end(body, length === body.length ? 'latin1' : 'utf8');
}
