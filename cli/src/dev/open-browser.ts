import { spawn } from 'node:child_process';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** Where there is no browser to open, the printed URL has to do. */
export function openBrowser(url: string): void {
  const command = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  if (command !== 'none')
    spawn(command, [url], { stdio: 'ignore', detached: true })
      .on('error', () => {})
      .unref();
}
