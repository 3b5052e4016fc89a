import { checkKeys } from '../options.ts';
import { isAddress, parseStart } from './address.ts';

/**
 * How each website among the sources is crawled.
 *
 * - Pages are found through links and sitemaps. Linked documents are read from anywhere on the site, but XML, JSON and
 *   YAML only if `fileTypes` names them. `exclude` is matched against a URL's path and query.
 * - A page is indexed once, whatever its fragment and tracking parameters. A `canonical` link counts, unless it names
 *   the home page. A line that stands on four fifths of the pages, and on at least three, is kept only on the first.
 * - Four requests at most are under way. A page that answers 429, 5xx or nothing is tried three times, and a 429 halves
 *   the rate. A `Retry-After` of over two minutes, or ten failures in a row, ends the crawl with a warning.
 * - A 4xx for robots.txt allows everything. A 5xx, a 429 or no answer fails the build.
 * - A crawl reads at most 24 linked addresses that differ only in a date, 50 sitemaps of 50 MB, 5,000 links of a page,
 *   5 redirects in a row and URLs of 2,000 characters.
 * - A rebuild asks with `ETag` and `Last-Modified`, and trusts an unchanged `lastmod` in a sitemap for a week. It drops
 *   a page that gives 404, 410 or 401, may not be read, or is neither linked nor listed. It keeps, with a warning, one
 *   that gives 5xx, 429, 403 or nothing, or that it could not check.
 */
export interface CrawlOptions {
  /** The most pages and documents to ask for. Default 500. */
  maxPages?: number | undefined;
  /** The most links to follow in a row. With 0, only the given page is read. Default 10. */
  maxDepth?: number | undefined;
  /** Requests a second. A longer `Crawl-delay` in robots.txt counts instead. Default 5. */
  rate?: number | undefined;
  /** The size of the largest page or document to read, up to 50. Default 20. */
  maxPageMb?: number | undefined;
  /** How much to download in all. Default 500. */
  maxTotalMb?: number | undefined;
  /** The time for one request. Default 30. */
  pageSeconds?: number | undefined;
  /** The time for the whole crawl. Default 900. */
  maxSeconds?: number | undefined;
  /** Fetches every page, also those that the site says are unchanged. */
  refetch?: boolean | undefined;
  /** Replaces the index even if the site has lost most of its pages. */
  allowShrink?: boolean | undefined;
}

export type CrawlSettings = { [Key in keyof CrawlOptions]-?: NonNullable<CrawlOptions[Key]> };

export const CRAWL_DEFAULTS: CrawlSettings = {
  maxPages: 500,
  maxDepth: 10,
  rate: 5,
  maxPageMb: 20,
  maxTotalMb: 500,
  pageSeconds: 30,
  maxSeconds: 900,
  refetch: false,
  allowShrink: false,
};

const RANGES: Record<string, [least: number, most: number, whole?: true]> = {
  maxPages: [1, 100_000, true],
  maxDepth: [0, 1000, true],
  rate: [0.01, 1000],
  maxPageMb: [0.001, 50],
  maxTotalMb: [0.001, 100_000],
  pageSeconds: [0.01, 3600],
  maxSeconds: [0.01, 86_400],
};

export const crawlFlag = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A warning reaches users of the command and of `buildIndex` alike. */
export const bothNames = (key: keyof CrawlOptions): string => `${crawlFlag(key)} (crawl.${key})`;

/** Checks the addresses among `sources` too, and fills in the defaults. */
export function checkCrawl(
  sources: readonly string[],
  options: CrawlOptions = {},
  nameOf = (key: string): string => `"crawl.${key}"`,
): CrawlSettings {
  checkKeys('"crawl"', options, Object.keys(CRAWL_DEFAULTS));
  const sites = sources.filter(isAddress).map(parseStart);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    if (sites.length === 0) throw new TypeError(`${nameOf(key)} applies to a website, and no source is one.`);
    const range = RANGES[key];
    if (!range) {
      if (typeof value !== 'boolean') throw new TypeError(`${nameOf(key)} must be true or false.`);
      continue;
    }
    const [least, most, whole] = range;
    if (typeof value !== 'number' || !(value >= least && value <= most) || (whole && !Number.isInteger(value))) {
      throw new RangeError(`${nameOf(key)} must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`);
    }
  }
  return { ...CRAWL_DEFAULTS, ...Object.fromEntries(given) };
}
