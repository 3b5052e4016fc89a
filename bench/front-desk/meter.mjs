// Loaded into the line's process, to tell the benchmark its CPU time.
if (process.send) {
  process.on('message', () => process.send(process.cpuUsage()));
  process.on('disconnect', () => process.exit());
}
