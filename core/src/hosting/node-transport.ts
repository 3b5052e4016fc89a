import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { BodyMemory, BYTES_PER_CHARACTER } from '../base/http/body-memory.ts';
import { bufferedBody, HttpError, type Incoming, overloaded, type Reply, tooLarge } from '../base/http/message.ts';
import { encodePath, splitTarget, trimSlash } from '../base/http/paths.ts';

/** What Express, and the frameworks modelled on it, add to a request. */
export interface FrameworkRequest extends IncomingMessage {
  baseUrl?: string;
  body?: unknown;
  rawBody?: Buffer;
}

export function readStream(stream: Readable, limit: number): Promise<string> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] | undefined = [];
    let size = 0;
    const memory = new BodyMemory();
    const letGo = (): void => {
      chunks = undefined;
      memory.release();
    };
    // The rest is read and dropped: a client that is cut off in mid-upload never sees the refusal.
    const refuse = (error: HttpError): void => {
      letGo();
      reject(error);
    };
    stream.on('data', (chunk: Buffer) => {
      if (!chunks) return;
      size += chunk.length;
      chunks.push(chunk);
      if (size > limit) return refuse(tooLarge(limit));
      if (!memory.reserve(size * BYTES_PER_CHARACTER)) refuse(overloaded());
    });
    stream.on('end', () => {
      if (chunks) resolve((chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)).toString());
      letGo();
    });
    const cutOff = (): void => refuse(new HttpError(400, 'The connection closed before the request body ended.'));
    if (stream.on('error', cutOff).destroyed) cutOff();
  });
}

function readRequest(request: FrameworkRequest, limit: number): string | Promise<string> {
  if (Number(request.headers['content-length']) > limit) throw tooLarge(limit);
  if (request.rawBody) return bufferedBody(request.rawBody)(limit);
  // A small body has arrived whole by the time that a queued request runs.
  if (request.complete && request.readableLength > 0 && !request.readableDidRead)
    return bufferedBody(request.read())(limit);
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

export function sendNode(response: ServerResponse, { status, headers, body, bytes }: Reply): void {
  const length = Buffer.byteLength(bytes ?? body);
  const lines = ['content-length', String(length)];
  for (const name in headers) lines.push(name, headers[name] as string);
  response.writeHead(status, lines);
  // ASCII is the same in both encodings, and Latin-1 is a plain copy. Under its other name Node does not first join the
  // body to the headers, which is worth it for a document.
  response.end(bytes ?? body, length !== body.length ? 'utf8' : length > 2048 ? 'binary' : 'latin1');
}
