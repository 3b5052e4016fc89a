// Starts the benchmark's agent on SignalWire's Python SDK. PEER_PYTHON names a Python that has `signalwire-sdk`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { pin } from '../http/harness.mjs';

export const hasPeer = Boolean(process.env.PEER_PYTHON);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startPeer(dynamic, pinned = true) {
  const port = await freePort();
  const args = [
    fileURLToPath(new URL('serve_agent.py', import.meta.url)),
    String(port),
    ...(dynamic ? ['dynamic'] : []),
  ];
  const child = spawn(process.env.PEER_PYTHON, args, {
    env: { ...process.env, SIGNALWIRE_LOG_MODE: 'off' },
    stdio: 'ignore',
  });
  for (let listening = false; !listening; await sleep(listening ? 0 : 5)) {
    if (child.exitCode !== null)
      throw new Error('The Python agent did not start. Does PEER_PYTHON have signalwire-sdk?');
    const socket = connect(port, '127.0.0.1');
    listening = await once(socket, 'connect').then(
      () => Boolean(socket.destroy()),
      () => false,
    );
  }
  if (pinned) pin(child.pid, 0);
  return {
    port,
    memory: async () => ({
      rss: 1024 * Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]),
    }),
    stop: () => child.kill('SIGKILL') && once(child, 'exit'),
  };
}
