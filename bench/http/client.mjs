// One kept-alive connection over a raw socket, for loads that must read each reply.
import { connect } from 'node:net';
import { authorization } from './harness.mjs';

export function connection(port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
  let received = '';
  let waiting;
  socket.on('error', (error) => waiting?.reject(error));
  socket.on('close', () => waiting?.reject(new Error('The connection was closed.')));
  socket.on('data', (chunk) => {
    received += chunk;
    const head = received.slice(0, received.indexOf('\r\n\r\n') + 4);
    if (head.length < 4 || received.length < head.length + Number(/content-length: (\d+)/i.exec(head)[1])) return;
    const reply = { status: Number(head.slice(9, 12)), head, text: received.slice(head.length) };
    received = '';
    waiting.resolve(reply);
  });
  return {
    post: (path, body) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        if (socket.destroyed) return reject(new Error('The connection was closed.'));
        socket.write(
          `POST ${path} HTTP/1.1\r\nHost: bench.example\r\nAuthorization: ${authorization}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
        );
      }),
    close: () => socket.destroy(),
  };
}
