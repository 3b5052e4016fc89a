/** Tells the benchmark this server's port, and then its memory whenever it asks. */
export function report(port) {
  process.on('message', () => {
    globalThis.gc?.();
    process.send({ ...process.memoryUsage(), peak: process.resourceUsage().maxRSS * 1024 });
  });
  process.on('disconnect', () => process.exit());
  process.send({ port });
}
