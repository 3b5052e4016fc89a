import { realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Incoming, Reply } from '../base/http/message.ts';
import { json } from '../base/http/message.ts';
import { below, parseRoute, trimSlash } from '../base/http/paths.ts';
import { needText } from '../base/input/check.ts';

/** A file is read whole for each request. */
const MAX_BYTES = 32 * 2 ** 20;

/** Covers `..` as well as dotfiles. On Windows a backslash separates, and a colon names a drive or a stream. */
const isHidden = (segment: string): boolean => /^\.|[/\\:\0]/.test(segment);

interface Found {
  readonly file: string;
  readonly size: number;
  readonly isIndex: boolean;
}

/** The files of one folder, served to anyone under a route. */
export class StaticFiles {
  readonly route: string;
  private readonly root: string;

  constructor(directory: string, route: string) {
    if (!statSync(needText(directory, 'The folder of static files'), { throwIfNoEntry: false })?.isDirectory())
      throw new Error(`serveStaticFiles: "${directory}" is not a folder. A relative path starts at ${process.cwd()}.`);
    this.root = realpathSync(directory);
    this.route = trimSlash(parseRoute(route, 'The route of static files'));
  }

  /** The file that a request names. It is synchronous, because a host app asks whether a path is ours. */
  find({ method, path }: Incoming): Found | undefined {
    const rest = method === 'GET' || method === 'HEAD' ? below(path, this.route) : undefined;
    if (rest === undefined) return undefined;
    try {
      const segments = rest.split('/').filter(Boolean).map(decodeURIComponent);
      if (segments.some(isHidden)) return undefined;
      const named = join(this.root, ...segments);
      const isIndex = statSync(named).isDirectory();
      // A link may lead out of the folder, or to a dotfile in it.
      const file = realpathSync(isIndex ? join(named, 'index.html') : named);
      if (relative(this.root, file).split(sep).some(isHidden)) return undefined;
      const stats = statSync(file);
      return stats.isFile() ? { file, size: stats.size, isIndex } : undefined;
    } catch {
      // A bad escape, or no such file.
      return undefined;
    }
  }
}

export async function sendFile({ file, size, isIndex }: Found, { method, path, query }: Incoming): Promise<Reply> {
  // The page's relative links need the slash. The target is relative too, so that it holds behind a proxy.
  if (isIndex && path && !path.endsWith('/'))
    return json({ redirect: true }, 307, { location: `./${path.split('/').at(-1)}/${query && `?${query}`}` });
  if (size > MAX_BYTES) throw new Error(`The static file ${file} is over 32 MiB. Serve it from a web server.`);
  const name = file.toLowerCase();
  const { getMimeType } = await import('hono/utils/mime');
  const type = getMimeType(name) ?? (name.endsWith('.wav') ? 'audio/wav' : 'application/octet-stream');
  const headers = { 'content-type': type, 'cache-control': 'no-cache', 'x-content-type-options': 'nosniff' };
  return { status: 200, headers, body: '', bytes: method === 'HEAD' ? undefined : await readFile(file) };
}
