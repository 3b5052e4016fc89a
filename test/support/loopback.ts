import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/**
 * A stand-in server on loopback for the current test. `answer({ url, method, headers, body }, response)` returns JSON,
 * a string or a Buffer, or `[status, body, headers]`. If it returns nothing, the response is left to it.
 */
export async function standIn(answer) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { method, headers } = incoming;
    const request = {
      url: new URL(incoming.url, `http://${headers.host}`),
      method,
      headers,
      body: await text(incoming),
    };
    requests.push(request);
    const result = await answer(request, response);
    if (result === undefined) return;
    const [status, body, more] = Array.isArray(result) && typeof result[0] === 'number' ? result : [200, result];
    const raw = typeof body === 'string' || Buffer.isBuffer(body);
    response.writeHead(status, { 'content-type': raw ? 'text/html' : 'application/json', ...more });
    response.end(raw ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, requests, server };
}
