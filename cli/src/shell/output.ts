const write = process.stdout.write.bind(process.stdout);

/** Sends whatever the user's program prints to standard error, so that standard output holds only the result. */
export function reserveOutput(): void {
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

export function print(text: string): void {
  write(`${text}\n`);
}

/** Exits once the output has been written. The user's program may have left timers or connections open. */
export function exitWhenFlushed(): void {
  process.stderr.write('', () => write('', () => process.exit()));
}
