// Requests in the platform's shapes, for tests that look at statuses and headers, which the simulator hides.
import { vi } from 'vitest';

export const AUTH = ['user', 'test-password'] as const;

export const basic = (user = AUTH[0], password = AUTH[1]) =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

export const aiOf = (document) =>
  (typeof document === 'string' ? JSON.parse(document) : document).sections.main.find((verb) => verb.ai).ai;

export const toolOf = (document, name) => aiOf(document).SWAIG.functions.find((tool) => tool.function === name);

/** Posts to an agent, or over the network when `target` is null. Credentials come from the URL if it has any. */
export async function post(target, address, body, headers = {}) {
  const url = new URL(address, 'http://agent.test');
  const authorization = url.username
    ? basic(decodeURIComponent(url.username), decodeURIComponent(url.password))
    : basic();
  url.username = '';
  url.password = '';
  const request = new Request(url, {
    method: 'POST',
    redirect: 'manual',
    headers: { authorization, 'content-type': 'application/json', ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  const response = await (target ? target.fetch(request) : fetch(request));
  const text = await response.text();
  return {
    status: response.status,
    headers: response.headers,
    text,
    json: /^[[{]/.test(text) ? JSON.parse(text) : undefined,
  };
}

export async function fetchDocument(target, path = '/', callId = 'call-1', headers = {}, more = {}) {
  const { status, json, text } = await post(target, path, { call: { call_id: callId, ...more }, vars: {} }, headers);
  if (status !== 200) throw new Error(`The fetch answered ${status}: ${text}`);
  return json;
}

export const toolBody = (name, args = {}, callId = 'call-1', more = {}) => ({
  function: name,
  argument: { parsed: [args], raw: JSON.stringify(args) },
  call_id: callId,
  content_type: 'text/swaig',
  version: '2.0',
  ...more,
});

export function callTool(target, document, name, args = {}, callId = 'call-1', more = {}) {
  const url = toolOf(document, name).web_hook_url ?? aiOf(document).SWAIG.defaults.web_hook_url;
  return post(target, url, toolBody(name, args, callId, more));
}

/** Fetches a document and calls one tool; gives the reply's body. */
export async function use(agent, name, args = {}) {
  return (await callTool(agent, await fetchDocument(agent, agent.route), name, args)).json;
}

/** Turns logging on for agents made from now on, and collects their lines. */
export function captureLog() {
  vi.stubEnv('SIGNALWIRE_LOG_MODE', 'stderr');
  vi.stubEnv('SIGNALWIRE_LOG_FORMAT', 'json');
  const lines = [];
  vi.spyOn(process.stderr, 'write').mockImplementation((line) => lines.push(String(line)) > 0);
  return lines;
}
