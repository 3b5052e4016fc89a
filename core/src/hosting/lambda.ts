import { bufferedBody, type Incoming } from '../http/message.ts';
import { below, encodePath, trimSlash } from '../http/paths.ts';
import { statedBaseUrl } from './detect.ts';

/** An HTTP event from API Gateway (payload version 1 or 2), a function URL or a load balancer. */
export interface LambdaEvent {
  httpMethod?: string;
  path?: string;
  queryStringParameters?: Record<string, string | undefined> | null;
  rawPath?: string;
  rawQueryString?: string;
  headers?: Record<string, string | undefined> | null;
  body?: string | null;
  isBase64Encoded?: boolean;
  requestContext?: {
    domainName?: string;
    stage?: string;
    path?: string;
    http?: { method?: string; path?: string; sourceIp?: string };
    identity?: { sourceIp?: string };
    elb?: unknown;
  };
}

/** The answer to a `LambdaEvent`. */
export interface LambdaResult {
  statusCode: number;
  headers: Record<string, string>;
  body: string;
}

function queryOf({ rawQueryString, queryStringParameters, requestContext }: LambdaEvent): string {
  if (rawQueryString !== undefined) return rawQueryString;
  const pairs = Object.entries(queryStringParameters ?? {}).map(([name, value]): [string, string] => [
    name,
    value ?? '',
  ]);
  // A load balancer leaves the query encoded; API Gateway decodes it.
  return requestContext?.elb ? pairs.map((pair) => pair.join('=')).join('&') : String(new URLSearchParams(pairs));
}

/** Separates the stage, or a custom domain's base path, from the path inside the function. */
function splitPath(
  { rawPath, path, requestContext = {} }: LambdaEvent,
  host: string,
): { prefix: string; path: string } {
  const inner = trimSlash(encodePath(rawPath ?? path ?? requestContext.http?.path ?? ''));
  const { stage } = requestContext;
  const staged = stage && stage !== '$default' ? encodePath(`/${stage}`) : '';
  // Version 2 has the stage in its path. Version 1 has it only in the request context's.
  const unstaged = rawPath !== undefined && staged ? below(inner, staged) : undefined;
  if (unstaged !== undefined) return { prefix: staged, path: unstaged };
  const outer = trimSlash(encodePath(requestContext.path ?? ''));
  if (outer !== inner && outer && outer.endsWith(inner))
    return { prefix: outer.slice(0, outer.length - inner.length), path: inner };
  const prefix = host.includes('.execute-api.') ? staged : '';
  return { prefix, path: (outer === inner ? below(inner, prefix) : undefined) ?? inner };
}

export function fromLambda(event: LambdaEvent): Incoming {
  const { requestContext: context, body } = event;
  const named = Object.entries(event.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value]);
  const headers: Incoming['headers'] = { host: context?.domainName, ...Object.fromEntries(named) };
  return {
    method: context?.http?.method ?? event.httpMethod ?? (body ? 'POST' : 'GET'),
    scheme: context?.elb && headers['x-forwarded-proto'] === 'http' ? 'http' : 'https',
    ...splitPath(event, headers.host ?? ''),
    query: queryOf(event),
    headers,
    address: context?.http?.sourceIp ?? context?.identity?.sourceIp,
    dedicated: true,
    baseUrl: statedBaseUrl('lambda'),
    readBody: bufferedBody(Buffer.from(body ?? '', event.isBase64Encoded ? 'base64' : 'utf8')),
  };
}
