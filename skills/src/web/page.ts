import { type HttpClient, OutboundError, type OutboundRequest } from '@swaigkit/core/http/client';
import { type CheerioAPI, load } from 'cheerio/slim';

export interface Page {
  url: string;
  title: string;
  /** The main text, block by block. */
  blocks: string[];
  links: string[];
  /** The texts of the elements that each selector picks. */
  selected: Record<string, string[]>;
}

/** Parsing runs on the thread that serves calls, so only the start of a huge page is read. */
const MAX_BYTES = 500_000;
const CLUTTER =
  'script,style,noscript,template,svg,iframe,nav,aside,footer,body>header,select,button,[hidden],[aria-hidden=true]';
const BLOCKS = 'p,div,li,tr,dt,dd,br,pre,section,blockquote,h1,h2,h3,h4,h5,h6';
/** No page has this character, so it can mark the ends of blocks while other white space is folded. */
const BREAK = '\u001e';

const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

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

function mainText($: CheerioAPI): string {
  $(CLUTTER).remove();
  $('head,title').remove();
  $(BLOCKS).prepend(BREAK).append(BREAK);
  $('td,th').append(' ');
  const main = $('main,[role=main]').first().text();
  const articles = $('article').text();
  return [main, articles].find((text) => tidy(text.replaceAll(BREAK, '')).length > 0) ?? $.root().text();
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

  const $ = load(source);
  const title = tidy($('title').first().text()).slice(0, 200);
  const hrefs = $('a[href]')
    .toArray()
    .map(({ attribs }) => attribs.href ?? '');
  const links = hrefs
    .filter((href) => URL.canParse(href, url))
    .map((href) => new URL(href, url).href.replace(/#.*/, ''));
  const picked = Object.entries(selectors).map(([name, selector]) => [
    name,
    $(selector)
      .slice(0, 50)
      .toArray()
      .map((node) => tidy($(node).text())),
  ]);
  return {
    url,
    title,
    links,
    selected: Object.fromEntries(picked),
    blocks: mainText($).split(BREAK).map(tidy).filter(Boolean),
  };
}
