import type { BuildResult, IndexStats } from '@swaigkit/search';
import { plural } from '../shell/plural.ts';

/** Warnings go to standard error, so that standard output can be piped. */
export function printWarning(message: string): void {
  console.error(`${process.stderr.isTTY ? '\r\x1b[K' : ''}warning: ${message}`);
}

export function describeIndex({ chunks, files, model }: IndexStats): string {
  return `${plural(chunks, 'chunk')} from ${plural(files, 'file')}, ${model ? `model ${model}` : 'keywords only'}`;
}

export function describeBuild(result: BuildResult): string {
  const { length } = result.skipped;
  return describeIndex(result) + (length > 0 ? `; skipped ${plural(length, 'file')}` : '');
}
