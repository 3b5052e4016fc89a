import { type HttpClient, OutboundError, type OutboundRequest } from '@swaigkit/core/http/client';
import { extract, tidy } from './main-text.ts';

export interface Page {
  url: string;
  title: string;
  /** The main text, block by block. */
  blocks: string[];
  links: string[];
  /** The texts of the elements that each selector picks. */
  selected: Record<string, string[]>;
}

/** Only the start of a huge page is read. */
const MAX_BYTES = 500_000;
const MAX_LINKS = 1000;
const MAX_MATCHES = 20;

/** As a browser would: a byte-order mark, then the header, then the page's own word, then what the bytes look like. */
function decode(bytes: Buffer, contentType: string): string {
  const mark = { efbb: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const declared = [contentType, bytes.toString('latin1', 0, 4096)].map(
    (text) => /charset\s*=\s*["']?([\w-]+)/i.exec(text)?.[1],
  );
  for (const label of [mark, ...declared, 'utf-8']) {
    try {
      // `stream` forgives a character that the size cap has cut in two.
      if (label) return new TextDecoder(label, { fatal: true }).decode(bytes, { stream: true });
    } catch {}
  }
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

async function select(source: string, selectors: Record<string, string>): Promise<Page['selected']> {
  if (Object.keys(selectors).length === 0) return {};
  const $ = (await import('cheerio/slim')).load(source);
  const textsOf = (selector: string): string[] =>
    $(selector)
      .slice(0, MAX_MATCHES)
      .toArray()
      .map((node) => tidy($(node).text()));
  return Object.fromEntries(Object.entries(selectors).map(([name, selector]) => [name, textsOf(selector)]));
}

/** Fetches a page from an address that nobody vouches for. */
export async function readPage(
  http: HttpClient,
  request: OutboundRequest,
  selectors: Record<string, string> = {},
): Promise<Page> {
  const reply = await http.request({ ...request, trusted: false, maxBytes: MAX_BYTES, truncate: true, retries: 0 });
  const type = reply.headers.get('content-type') ?? 'text/html';
  if (!reply.ok) throw new OutboundError('network', `The site answered ${reply.status}.`);
  if (!/^(text\/(html|plain)|application\/xhtml)/i.test(type))
    throw new OutboundError('network', 'It is not a page of text.');
  const source = decode(reply.body, type);
  const { url } = reply;
  if (/^text\/plain/i.test(type))
    return {
      url,
      title: '',
      blocks: source
        .split(/\n\s*\n/)
        .map(tidy)
        .filter(Boolean),
      links: [],
      selected: {},
    };

  const { title, blocks, hrefs, selectable } = await extract(source);
  const usable = hrefs.slice(0, MAX_LINKS).filter((href) => URL.canParse(href, url));
  const links = usable.map((href) => new URL(href, url).href.replace(/#.*/, ''));
  return { url, title, blocks, links, selected: await select(selectable, selectors) };
}
