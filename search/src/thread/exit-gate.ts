// Stopping a thread that is inside a native addon aborts the whole process (SIGABRT), and process.exit() stops every
// thread. So the worker passes through this gate for native work, and an exiting parent shuts it and waits.

const SHUT = 0;
const INSIDE = 1;
const MAX_WAIT_MS = 5000;

export type ExitGate = Int32Array;

const openGates = new Set<ExitGate>();

function shutAll(): void {
  for (const gate of openGates) Atomics.store(gate, SHUT, 1);
  const deadline = Date.now() + MAX_WAIT_MS;
  for (const gate of openGates) {
    while (Atomics.load(gate, INSIDE) > 0 && Date.now() < deadline) Atomics.wait(gate, SHUT, 1, 2);
  }
}

export function createGate(): ExitGate {
  const gate = new Int32Array(new SharedArrayBuffer(8));
  if (openGates.size === 0) process.on('exit', shutAll);
  openGates.add(gate);
  return gate;
}

export function releaseGate(gate: ExitGate): void {
  openGates.delete(gate);
  if (openGates.size === 0) process.off('exit', shutAll);
}

export async function throughGate<T>(gate: ExitGate, work: () => Promise<T>): Promise<T> {
  Atomics.add(gate, INSIDE, 1);
  try {
    if (Atomics.load(gate, SHUT)) throw new Error('The process is exiting.');
    return await work();
  } finally {
    Atomics.sub(gate, INSIDE, 1);
  }
}
