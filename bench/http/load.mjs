// Load over raw sockets. An HTTP client library would be slower than the bare server that it has to saturate.
import { connect } from 'node:net';

const CONNECTIONS = 32;

/** `{id}` in the body becomes a new twelve-digit number in each request. */
function writer({ path, body, authorization }) {
  const length = Buffer.byteLength(body.replace('{id}', '0'.repeat(12)));
  const head = `POST ${path} HTTP/1.1\r\nHost: bench.example\r\nAuthorization: ${authorization}\r\n`;
  const [before, after] = `${head}Content-Type: application/json\r\nContent-Length: ${length}\r\n\r\n${body}`.split(
    '{id}',
  );
  let next = 1e11;
  return () => (after === undefined ? before : before + next++ + after);
}

function loop(port, nextRequest, until) {
  return new Promise((resolve, reject) => {
    let answered = 0;
    let missing = 0;
    const callback = (size, buffer) => {
      if (missing === 0) {
        const head = buffer.latin1Slice(0, buffer.indexOf('\r\n\r\n') + 4);
        if (!head.startsWith('HTTP/1.1 200')) return socket.destroy(new Error(`The server answered: ${head}`));
        missing = head.length + Number(/content-length: (\d+)/i.exec(head)[1]);
      }
      missing -= size;
      if (missing > 0) return;
      answered++;
      if (performance.now() < until) socket.write(nextRequest());
      else socket.end();
    };
    const socket = connect({
      port,
      host: '127.0.0.1',
      noDelay: true,
      onread: { buffer: Buffer.alloc(1 << 18), callback },
    });
    socket.on('error', reject).on('close', () => resolve(answered));
    socket.write(nextRequest());
  });
}

/** Requests answered per second, all with status 200. */
export async function requestsPerSecond(port, request, seconds) {
  const started = performance.now();
  const nextRequest = writer(request);
  // Never sleeping spares the server the cost of waking this process, which on a virtual machine can exceed that of
  // a request and would fall on whichever server is slower than the load.
  const spin = () => performance.now() < started + seconds * 1000 && setImmediate(spin);
  spin();
  const counts = await Promise.all(
    Array.from({ length: CONNECTIONS }, () => loop(port, nextRequest, started + seconds * 1000)),
  );
  return counts.reduce((sum, count) => sum + count) / ((performance.now() - started) / 1000);
}
