import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { HttpClient } from '@swaigkit/core/for-search';
import { describe, expect, test, vi } from 'vitest';
import { searchFolder } from '#support/search-folder';
import { openSqlite } from '#support/sqlite';
import { links, sitemap, website } from '#support/website';
import { buildIndex, openIndex } from '../index.ts';
import { checkCrawl } from './settings.ts';
import { readWebsite } from './website.ts';

const PDF = readFileSync(new URL('../../../test/fixtures/parking.pdf', import.meta.url));
const moved = (location) => [301, '', { location }];
const typed = (body, type, more = {}) => [200, body, { 'content-type': type, ...more }];

/** Crawls without a worker or an index, which most cases need not pay for. */
async function crawl(url, { fileTypes = [], exclude = [], http = undefined, ...limits } = {}) {
  const warnings = [];
  const host = { warn: async (message) => void warnings.push(message), progress: async () => {} };
  const job = { fileTypes, exclude, crawl: checkCrawl([url], { rate: 1000, ...limits }) };
  const { sources } = await readWebsite(url, job, host, http);
  const texts = {};
  for (const { filename, read } of sources) {
    await read().then(
      ({ text, caveat }) => {
        texts[filename.replace(new URL(url).origin, '')] = text.trim();
        if (caveat) warnings.push(`${filename}: ${caveat}`);
      },
      ({ message }) => warnings.push(`${filename}: ${message}`),
    );
  }
  return { texts, paths: Object.keys(texts).sort(), warnings: warnings.join('\n') };
}

describe('finding pages', () => {
  test('follows links, and reads each page once', async () => {
    const site = await website({
      '/': `Home${links('/a#top', '/a?utm_source=x&fbclid=1', '/%61', '/index.html', '/old', '/print', 'mailto:a@b.test', '/logo.png', '/feed.xml', '/lost')}`,
      '/a': `<base href="/deep/">Page A${links('b?x=1&amp;y=2')}`,
      '/deep/b?x=1&y=2': '<link rel="canonical" href="/">Page B',
      '/index.html': 'Home',
      '/old': moved('/new'),
      '/new': 'New',
      '/print': '<link rel="canonical" href="/a">Page A, for printing',
    });
    const { paths, warnings } = await crawl(site.url);
    expect(paths).toEqual(['/', '/a', '/deep/b?x=1&y=2', '/new']);
    expect(warnings).toBe(`Links lead to pages that are gone or closed: ${site.url}/lost`);
    expect(site.log().filter((line) => /\/a\b|%61|logo|feed/.test(line))).toEqual(['200 /a']);
  });

  test('reads sitemaps from robots.txt and the usual place, through indexes and gzip', async () => {
    const site = await website({ '/': 'Home', '/a?x=1&y=2': 'A', '/b': 'B', '/c': 'C' });
    Object.assign(site.pages, {
      '/robots.txt': `Sitemap: ${site.url}/all.xml`,
      '/all.xml': `<sitemapindex>${['all.xml', 'one.xml.gz', 'two.txt'].map((name) => `<sitemap><loc> ${site.url}/${name} </loc></sitemap>`).join('')}</sitemapindex>`,
      '/one.xml.gz': gzipSync(sitemap([`${site.url}/a?x=1&amp;y=2`])),
      '/two.txt': `${site.url}/b\n`,
      '/sitemap.xml': sitemap([`<![CDATA[${site.url}/c]]>`]),
    });
    expect(await crawl(site.url)).toMatchObject({ paths: ['/', '/a?x=1&y=2', '/b', '/c'], warnings: '' });
  });

  test.each(['/help', '/help/', '/help/index.html'])('%s keeps to its folder and its documents', async (path) => {
    const site = await website({
      [path]: `Help${links('/help/a', '/helpers', '/shop', '/files/parking.pdf', '/help/drafts/x', '/help/a?sort=up')}`,
      '/files/parking.pdf': typed(PDF, 'application/octet-stream'),
      '*': ({ url }) => (/txt|xml/.test(url.pathname) ? [404, ''] : `Page ${url.href}`),
    });
    const { paths } = await crawl(site.url + path, { exclude: ['drafts', '*sort=*'] });
    expect(paths).toEqual(['/files/parking.pdf', path, '/help/a'].sort());
    expect((await crawl(site.url + path, { fileTypes: ['pdf'] })).paths).toEqual(['/files/parking.pdf']);
  });

  test('leaves an endless calendar, and relative links without end', async () => {
    const site = await website({
      '/': `Home${links('/events?month=500', '/loop/')}`,
      '*': ({ url }) => {
        const month = Number(url.searchParams.get('month'));
        const others = [-12, -1, 1, 12].map((step) => `?month=${month + step}`);
        return month ? `Month ${month}${links(...others)}` : `The same${links('more/')}`;
      },
    });
    const { paths, warnings } = await crawl(site.url);
    expect(paths).toHaveLength(26);
    expect(warnings).toMatch(/^Read only 24 pages of what looks like a calendar[^\n]*$/);
  });

  test('follows the menus of pages whose text is the same', async () => {
    const section = (path) => `Choose one<nav>${links(path)}</nav>`;
    const site = await website({ '/': section('/b'), '/b': section('/c'), '/c': 'C' });
    expect((await crawl(site.url)).paths).toEqual(['/', '/c']);
  });

  test('takes the type and the charset from the headers', async () => {
    const cyrillic = Buffer.from([0xc4, 0xe0]);
    const { url } = await website({
      '/': `Home${links('/ru', '/ru.txt', '/get?id=1', '/prices', '/photo')}`,
      '/ru': typed(
        Buffer.concat([Buffer.from('<meta charset="latin1">'), cyrillic]),
        'text/html; charset=windows-1251',
      ),
      '/ru.txt': typed(Buffer.concat([cyrillic, Buffer.from('!')]), 'text/plain; charset="windows-1251"'),
      '/get?id=1': typed(PDF, 'application/pdf'),
      '/prices': typed('Plan,Price\nGold,$20', 'text/plain', { 'content-disposition': 'attachment; filename="p.csv"' }),
      '/photo': typed('GIF89a', 'image/gif'),
    });
    expect(await crawl(url)).toMatchObject({
      texts: { '/ru': 'Да', '/ru.txt': 'Да!', '/prices': expect.stringContaining('Price: $20') },
      paths: ['/', '/get?id=1', '/prices', '/ru', '/ru.txt'],
      warnings: '',
    });
  });
});

describe("a site's wishes", () => {
  test('robots.txt, robots tags and X-Robots-Tag are obeyed', async () => {
    const site = await website({
      '/robots.txt': 'User-agent: *\nDisallow: /\n\nUser-agent: SwaigKit\nDisallow: /staff\nAllow: /staff/jobs$',
      '/': `Home${links('/staff/pay', '/staff/jobs', '/hop', '/hidden', '/end', '/header', '/theirs')}<a rel="nofollow" href="/no">`,
      '/staff/jobs': 'Jobs',
      '/hop': moved('/staff/rota'),
      '/hidden': `<meta name="ROBOTS" content="noindex, follow">Hidden${links('/behind')}`,
      '/behind': 'Behind',
      '/end': `<meta name="robots" content="nofollow">End${links('/no')}`,
      '/header': typed(`Header${links('/no')}`, 'text/html', { 'x-robots-tag': 'none' }),
      '/theirs': typed('Theirs', 'text/html', { 'x-robots-tag': 'max-snippet: 9, otherbot: nofollow, noindex' }),
    });
    expect((await crawl(site.url)).paths).toEqual(['/', '/behind', '/end', '/staff/jobs', '/theirs']);
    expect(site.log().filter((line) => /pay|rota|\/no/.test(line))).toEqual([]);
  });

  test.each([
    [[503, ''], /robots\.txt could not be read \(status 503\)/],
    ['User-agent: *\nDisallow: /', /robots\.txt forbids it/],
  ])('no page is asked for where robots.txt is %j', async (robots, error) => {
    const site = await website({ '/robots.txt': robots, '/': 'Home' });
    await expect(crawl(site.url)).rejects.toThrow(error);
    expect(site.log().filter((line) => !line.includes('robots'))).toEqual([]);
  });

  test('a Crawl-delay or a rate that the time does not allow for ends the crawl', async () => {
    const site = await website({ '/': 'Home' });
    await expect(crawl(site.url, { rate: 0.01, maxSeconds: 60 })).rejects.toThrow('Raise --max-seconds');
    site.pages['/robots.txt'] = 'User-agent: *\nCrawl-delay: 1000';
    await expect(crawl(site.url)).rejects.toThrow('its 900 s ran out');
    expect(site.log()).toEqual(['200 /robots.txt', '404 /robots.txt']);
  });

  test('429 is tried again, unless Retry-After is long', async () => {
    const replies = [[429, '', { 'retry-after': '0' }], `A${links('/b')}`];
    const busy = [429, '', { 'retry-after': '3600' }];
    const site = await website({ '/': `Home${links('/a')}`, '/a': () => replies.shift(), '/b': busy });
    const { paths, warnings } = await crawl(site.url);
    expect(paths).toEqual(['/', '/a']);
    expect(warnings).toContain('cut short: the site asks to be left alone for 3600 s');
    expect(site.log().filter((line) => line.includes('/b'))).toEqual(['429 /b']);
  });
});

describe('limits', () => {
  test.each([
    [{ maxPages: 2 }, ['/', '/1'], /cut short at 2 pages.*--max-pages/],
    [{ maxDepth: 0 }, ['/'], /cut short at a depth of 0.*--max-depth/],
    [{ maxDepth: 2 }, ['/', '/1', '/2'], /before \S+\/3 /],
    [{ maxPageMb: 0.001 }, ['/', '/1'], /\/2: it is larger than 0.001 MB.*--max-page-mb/],
    [{ maxTotalMb: 0.001 }, ['/', '/1', '/2'], /cut short: it took 0.001 MB.*--max-total-mb/],
  ])('%j cuts the crawl short, and says so', async (limit, paths, warning) => {
    const { url } = await website({
      '/': `Home${links('/1')}`,
      '/1': `One${links('/2')}`,
      '/2': `${'Two '.repeat(500)}${links('/3')}`,
      '/3': 'Three',
    });
    expect(await crawl(url, limit)).toMatchObject({ paths, warnings: expect.stringMatching(warning) });
  });

  test('a site that never answers is given up', async () => {
    const { url } = await website({ '*': () => undefined });
    await expect(crawl(url, { pageSeconds: 0.01 })).rejects.toThrow('did not answer within 0.01 s');
  });

  test.each([
    [{ sources: '.', crawl: { maxPages: 3 } }, '"crawl.maxPages" applies to a website'],
    [{ sources: 'http://127.0.0.1', crawl: { maxDepth: 1.5 } }, 'must be a whole number from 0 to 1000'],
    [{ sources: 'http://127.0.0.1', crawl: { pages: 1 } }, 'has no option "pages"'],
    [{ sources: 'ftp://me:hunter2@127.0.0.1' }, /^A source begins with ftp:\/\/\. Give a path/],
    [{ sources: 'http://me:hunter#2@127.0.0.1' }, /^A source is not a valid web address/],
  ])('%j is refused', async (options, error) => {
    await expect(buildIndex({ ...options, output: searchFolder().output, model: false })).rejects.toThrow(error);
  });
});

describe('addresses', () => {
  test('nothing leads to another host', async () => {
    const other = await website({ '*': 'Private' });
    const { url } = await website({
      '/robots.txt': `Sitemap: ${other.url}/sitemap.xml`,
      '/sitemap.xml': sitemap([`${other.url}/listed`]),
      '/': `<link rel="canonical" href="${other.url}/c">Home${links(other.url, `${other.url}/menu.pdf`, '/out', '/based')}`,
      '/out': moved(`${other.url}/`),
      '/based': `<base href="${other.url}/">Based${links('x')}`,
    });
    const { paths, warnings } = await crawl(url);
    expect(paths).toEqual(['/', '/based']);
    expect(warnings).toContain(`other sites are not read, unless given as sources: ${other.url}/menu.pdf`);
    await expect(crawl(`${url}/out`)).rejects.toThrow(`If ${other.url}/ is the one you mean`);
    await expect(crawl((await website({ '*': moved(other.url) })).url)).rejects.toThrow('redirects to another site');
    expect(other.requests).toEqual([]);
  });

  test('a redirect to www is followed only to a public address, and without the credentials', async () => {
    for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '*');
    const site = await website({
      '*': ({ url }) => {
        if (url.hostname === 'shop.test') return moved(`http://www.${url.host}${url.pathname}`);
        return { '/': `Home${links(`http://shop.test:${url.port}/a`)}`, '/a': 'A' }[url.pathname] ?? [404, ''];
      },
    });
    const http = new HttpClient({ resolve: async () => [{ address: '127.0.0.1', family: 4 }] });
    const start = `http://me:hunter2@shop.test:${site.port}`;
    await expect(crawl(start, { http })).rejects.toThrow('www.shop.test is not a public address');
    expect(site.requests.map(({ url }) => url.hostname)).toEqual(['shop.test']);

    vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', '1');
    const www = `http://www.shop.test:${site.port}`;
    expect((await crawl(start, { http })).paths).toEqual([`${www}/`, `${www}/a`]);
    const told = site.requests.filter(({ headers }) => headers.authorization).map(({ url }) => url.hostname);
    expect(new Set(told)).toEqual(new Set(['shop.test']));
    vi.unstubAllEnvs();
  });
});

const FOOTER = '<footer><p>Call us on 555-0100.</p></footer>';
const page = (title, body) => `<p>Free delivery this week</p><h1>${title}</h1>${body}${FOOTER}`;

describe('text', () => {
  test('what every page repeats is kept once, and what a page says of itself stays', async () => {
    const item = (name, price) =>
      page(name, `<h2>Details</h2><p>A ${name}.<p>In stock<p>Made for ${name} lovers<p>${price}`);
    const { url } = await website({
      '/': page('Home', `<p>Welcome.</p>${links('/a', '/b', '/c', '/d')}`),
      '/a': item('hat', '$20'),
      '/b': item('cap', '$20'),
      '/c': item('bag', '$30'),
      '/d': item('tie', '$40'),
    });
    const { texts } = await crawl(url);
    const having = (text) => Object.keys(texts).filter((path) => texts[path].includes(text));
    expect([having('555-0100'), having('Free delivery'), having('$20')]).toEqual([['/'], ['/'], ['/a', '/b']]);
    for (const own of ['In stock', 'Details']) expect(having(own)).toEqual(['/a', '/b', '/c', '/d']);
  });

  test('a page that is empty without JavaScript is named', async () => {
    const script = '<script src="/app.js"></script>';
    const { url } = await website({
      '/': page('Home', `<p>Welcome.</p>${links('/short', '/book', '/shop', '/app')}`),
      '/short': page('Hours', `<p>9 to 5</p>${script}`),
      '/book': page('Book', `<div id="root">Loading…</div>${script}`),
      '/shop': page('Shop', `<div id="root"></div>${script}`),
      '/app': `<title>App</title><noscript>You need to enable JavaScript.</noscript>${script}`,
    });
    const { paths, warnings } = await crawl(url);
    expect(paths).toEqual(['/', '/short']);
    expect(warnings.match(/\w+(?=: it is empty without JavaScript)/g)).toEqual(['book', 'shop', 'app']);
    const lone = await crawl((await website({ '/': `<h1>Shop</h1>${script}${FOOTER}` })).url);
    expect(lone.texts['/']).toContain('555-0100');
    expect(lone.warnings).toContain('empty without JavaScript');
    await expect(crawl(`${url}/app`)).rejects.toThrow('nothing was written: it is empty without JavaScript');
  });
});

describe('an index of a site', () => {
  async function project(more = {}) {
    const site = await website({
      '/': page('Home', `<p>Welcome.</p>${links('/hub', '/dated', '/parking.pdf')}`),
      '/hub': page('Hub', `<p>Our services.</p>${links('/leaf')}`),
      '/leaf': page('Leaf', '<p>A trim is $20.</p>'),
      '/listed': page('Listed', '<p>Only the sitemap has this.</p>'),
      '/dated': ({ headers }) =>
        headers['if-modified-since']
          ? [304, '']
          : [200, page('Dated', '<p>Old news.</p>'), { 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT' }],
      '/parking.pdf': PDF,
      ...more,
    });
    site.pages['/sitemap.xml'] = sitemap([`${site.url}/listed`, '2024-01-01']);
    const { sources, output } = searchFolder({ 'notes.txt': 'Dogs are welcome.' });
    const embedder = { model: 'lengths', embed: async (texts) => texts.map((text) => [text.length, 7]) };
    async function build({ crawl = {}, ...options } = {}) {
      const warnings = [];
      const onWarning = (message) => warnings.push(message);
      const given = { sources: site.url, output, embedder, onWarning, crawl: { rate: 1000, ...crawl }, ...options };
      return { ...(await buildIndex(given)), warnings: warnings.join('\n') };
    }
    function having(text) {
      const db = openSqlite(output, { readonly: true });
      const names = db.prepare('SELECT filename FROM chunks WHERE instr(content, ?)').pluck().all(text);
      db.close();
      return names.map((name) => name.replace(site.url, ''));
    }
    return { site, folder: sources, output, build, having };
  }

  test('mixes with a folder, names URLs, and holds no credentials', async () => {
    const { site, folder, output, build } = await project();
    const progress = [];
    const sources = [folder, site.url.replace('//', '//me:hunter2@')];
    const result = await build({ sources, onProgress: (step) => progress.push(step) });
    expect(result).toMatchObject({ files: 7, skipped: [], warnings: '' });
    expect(progress.findLast(({ crawling }) => crawling)).toMatchObject({ done: 6, total: 6 });
    expect(site.requests.every(({ headers }) => headers.authorization === `Basic ${btoa('me:hunter2')}`)).toBe(true);
    expect(readFileSync(output, 'latin1') + JSON.stringify(progress)).not.toContain('hunter2');
    const index = await openIndex(output, { model: false });
    const [best] = await index.search('trim');
    await index.close();
    expect(best.metadata).toMatchObject({ filename: `${site.url}/leaf`, section: 'Leaf' });
  });

  test('a rebuild fetches and embeds only what changed, and drops what is gone', async () => {
    const { site, build, having } = await project();
    await build();
    site.log();
    site.pages['/leaf'] = page('Leaf', '<p>A trim is $25.</p>');
    delete site.pages['/parking.pdf'];
    expect(await build()).toMatchObject({ embedded: 1, files: 5 });
    expect(site.log().filter((line) => !/robots|sitemap/.test(line))).toEqual([
      '200 /leaf',
      '304 /',
      '304 /dated',
      '304 /hub',
      '404 /parking.pdf',
    ]);
    expect([having('$20'), having('$25'), having('555-0100')]).toEqual([[], ['/leaf'], ['/']]);

    site.pages['/sitemap.xml'] = sitemap([`${site.url}/listed`, '2024-01-02']);
    site.pages['/listed'] = page('Listed', '<p>Edited.</p>');
    await build();
    expect(having('Edited')).toEqual(['/listed']);
    site.log();
    expect(await build({ crawl: { refetch: true } })).toMatchObject({ embedded: 0 });
    expect(site.log()).toEqual(expect.arrayContaining(['200 /', '200 /listed', '200 /dated']));
  });

  test('a new footer reaches the pages whose lastmod stays', async () => {
    const { site, build, having } = await project({ '/dated': page('Dated', '<p>Old news.</p>') });
    await build();
    for (const path of ['/', '/hub', '/leaf', '/listed', '/dated']) {
      site.pages[path] = site.pages[path].replace('0100', '0199');
    }
    await build();
    expect([having('0100'), having('0199')]).toEqual([[], ['/']]);
  });

  test('pages that fail for a moment stay, even through a change of model', async () => {
    const { site, build, having } = await project();
    const { chunks } = await build();
    Object.assign(site.pages, {
      '/sitemap.xml': [500, ''],
      '/hub': (_, response) => void response.destroy(),
      '/leaf': [200, ''],
      '/dated': [403, ''],
      '/parking.pdf': [503, ''],
    });
    const result = await build({ embedder: undefined, model: false });
    expect(result).toMatchObject({ chunks, files: 6, skipped: [] });
    expect(result.warnings.match(/Kept the earlier copy/g)).toHaveLength(4);
    expect(having('$20')).toEqual(['/leaf']);
  });

  test('a site that is down, or shows one notice, leaves the index as it is', async () => {
    const { site, output, build } = await project();
    await build();
    const good = readFileSync(output);
    site.pages['/'] = [503, ''];
    await expect(build()).rejects.toThrow('nothing was written');
    for (const path of Object.keys(site.pages)) site.pages[path] = '<h1>Back soon</h1>';
    await expect(build()).rejects.toThrow('it had 6 pages and now shows 1');
    expect(readFileSync(output).equals(good)).toBe(true);
    expect(await build({ crawl: { allowShrink: true } })).toMatchObject({ files: 1 });
  });
});
