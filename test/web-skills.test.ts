import { AgentBase } from 'swaigkit';
import { expect, onTestFinished, test, vi } from 'vitest';
import { standIn } from './support/loopback.ts';
import { AUTH, captureLog, use } from './support/wire.ts';

function make(name, params) {
  const agent = new AgentBase({ name: 'desk', basicAuth: AUTH }).addSkill(name, params);
  onTestFinished(() => agent.stop());
  return async (tool, args) => (await use(agent, tool, args)).response;
}

const PROVIDERS = {
  google: [
    { api_key: 'key', search_engine_id: 'cx' },
    (urls) => ({
      kind: 'customsearch#search',
      items: urls.map((link) => ({ link, title: 'T', snippet: 'A snippet' })),
    }),
  ],
  brave: [
    { provider: 'brave', api_key: 'key' },
    (urls) => ({
      type: 'search',
      web: { results: urls.map((url) => ({ url, title: 'T', description: 'A snippet' })) },
    }),
  ],
  searxng: [
    { provider: 'searxng' },
    (urls) => ({ results: urls.map((url) => ({ url, title: 'T', content: 'A snippet' })) }),
  ],
};

async function search(provider, answer, more = {}) {
  const { url, requests } = await standIn(answer);
  return {
    requests,
    response: await make('web_search', { ...PROVIDERS[provider][0], base_url: url, ...more })('web_search', {
      query: 'high tide time',
    }),
  };
}

const FILLER = '<p>The harbour has a long history, and many boats have come and gone.</p>'.repeat(40);
const ARTICLE = `<meta charset="windows-1252"><nav>high tide time menu</nav><main>${FILLER}<p>High tide time at the café is \${six}.</p></main>`;

test.each(Object.keys(PROVIDERS))(
  '%s: quotes the passage that answers, though one page never does',
  async (provider) => {
    vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', '1');
    const site = await standIn(({ url }) => (url.pathname === '/good' ? Buffer.from(ARTICLE, 'latin1') : undefined));
    const hits = PROVIDERS[provider][1]([`${site.url}/never`, `${site.url}/good`]);
    // Were the page waited for, the tool's own deadline would bring an apology instead.
    const { response, requests } = await search(provider, () => hits, {
      num_results: 2,
      per_page_timeout: 30,
      overall_deadline: 2.5,
    });
    expect(response).toMatch(/quoted material.*High tide time at the café is \$ \{six\}\..*> A snippet$/s);
    expect(response).not.toContain('menu');
    expect(response.length).toBeLessThan(700);
    expect(requests[0].url.searchParams.get('q')).toBe('high tide time');
  },
);

test('a private page is not read, though the configured provider is private too', async () => {
  const site = await standIn(() => ARTICLE);
  expect((await search('searxng', () => PROVIDERS.searxng[1]([site.url]))).response).toContain('A snippet');
  expect(site.requests).toEqual([]);
});

test.each([
  ['google', { kind: 'customsearch#search' }, /found nothing/],
  ['google', [403, { error: { status: 'PERMISSION_DENIED' } }], /credentials/],
  ['google', [429, { error: { status: 'RESOURCE_EXHAUSTED' } }], /usage limit/],
  ['google', '<html>', /search failed/],
  ['brave', { type: 'search' }, /found nothing/],
  ['brave', [422, { error: { code: 'SUBSCRIPTION_TOKEN_INVALID' } }], /credentials/],
  ['searxng', { results: [], unresponsive_engines: [] }, /found nothing/],
  ['searxng', { results: [], unresponsive_engines: [['bing', 'timeout']] }, /search failed/],
  ['searxng', [403, '<html>'], /search failed/],
  ['searxng', undefined, /did not answer in time/],
])('%s answers %j', async (provider, answer, reply) => {
  expect((await search(provider, () => answer, answer ? {} : { overall_deadline: 0.1 })).response).toMatch(reply);
});

test("what a provider needs is named, and one's key is never another's", () => {
  vi.stubEnv('GOOGLE_SEARCH_API_KEY', 'google-key');
  expect(() => make('web_search', {})).toThrow('"search_engine_id"');
  expect(() => make('web_search', { provider: 'brave' })).toThrow('BRAVE_SEARCH_API_KEY');
  expect(() => make('web_search', { provider: 'searxng' })).toThrow('"base_url"');
});

test("an engine id is Google's alone: refused when passed to another, and left alone in the environment", async () => {
  for (const provider of ['brave', 'searxng'])
    await expect(search(provider, () => ({}), { search_engine_id: 'cx' })).rejects.toThrow(
      'takes no "search_engine_id"',
    );
  vi.stubEnv('GOOGLE_SEARCH_CX', 'from-env');
  const sent = async (provider) =>
    (await search(provider, () => ({}), { search_engine_id: undefined })).requests[0].url.searchParams.get('cx');
  expect([await sent('google'), await sent('brave'), await sent('searxng')]).toEqual(['from-env', null, null]);
});

test('spider reads, crawls within its limits, and picks parts out, but only where it may', async () => {
  const links = ['/a', '/a#top', '/skip', 'mailto:a@example.com', '/b', '/c']
    .map((href) => `<a href="${href}"></a>`)
    .join('');
  const { url, requests } = await standIn(
    (request) => `<title>Shop</title><p>Page ${request.url.pathname}</p><b>9</b>${links}`,
  );
  const call = make('spider', {
    max_pages: 3,
    max_depth: 1,
    delay: 0,
    follow_patterns: ['/[a-c]$'],
    selectors: { price: 'b' },
  });
  expect([await call('scrape_url', { url }), requests]).toEqual([
    expect.stringContaining('not a public web address'),
    [],
  ]);
  vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', '1');
  expect(await call('scrape_url', { url })).toMatch(/> Shop .*\n> Page \/ 9$/);
  expect((await call('crawl_site', { start_url: url })).match(/Page \S+/g)).toEqual(['Page /', 'Page /a', 'Page /b']);
  expect([await call('extract_structured_data', { url }), requests.length]).toEqual([
    expect.stringContaining('price: 9'),
    3,
  ]);
  expect(() => make('spider', { headers: { Authorization: 'x' } })).toThrow('no credential');
});

test('spider gives up a pattern that a link makes backtrack, and keeps the others', async () => {
  const links = `<a href="/${'a'.repeat(60)}!"></a><a href="/b"></a>`;
  const { url } = await standIn((request) => `<p>Page ${request.url.pathname}</p>${links}`);
  vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', '1');
  const call = make('spider', { max_pages: 3, max_depth: 1, delay: 0, follow_patterns: ['/(a+)+$', '/b$'] });
  expect((await call('crawl_site', { start_url: url })).match(/Page \S+/g)).toEqual(['Page /', 'Page /b']);
});

test.each(['//h1', 'p[', 'p:nope'])('spider refuses the selector %s as it loads', async (price) => {
  const agent = new AgentBase({ name: 'desk' }).addSkill('spider', { selectors: { price } });
  await expect(agent.ready()).rejects.toThrow('The selector "price" is not CSS');
});

test.each([
  [
    'a stray byte',
    Buffer.concat([Buffer.from('<meta charset="utf-8"><p>満潮は六時 café</p>'), Buffer.from([0xa9, 32])]),
  ],
  ['a false claim of UTF-16', Buffer.from('<meta charset="utf-16"><p>café</p>')],
  ['a false claim of UTF-8', Buffer.from('<meta charset="utf-8"><p>café</p>', 'latin1')],
])('a page with %s is read', async (_, page) => {
  vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', '1');
  const { url } = await standIn(() => page);
  expect(await make('spider', {})('scrape_url', { url })).toContain('café');
});

test.each([{}, { provider: 'google' }])(
  'web_search warns at start that Google ends, and names the remedy: %j',
  async (chosen) => {
    const lines = captureLog();
    const agent = new AgentBase({ name: 'desk', basicAuth: AUTH });
    onTestFinished(() => agent.stop());
    await agent.addSkill('web_search', { api_key: 'a-google-key', search_engine_id: 'cx', ...chosen }).ready();
    expect(lines.filter((line) => line.includes('Google'))).toEqual([
      expect.stringMatching(/2027-01-01.*brave.*searxng/),
    ]);
  },
);

test('web_search without a key does not send a new user to Google', () => {
  vi.stubEnv('GOOGLE_SEARCH_API_KEY', '');
  expect(() => new AgentBase({ name: 'desk' }).addSkill('web_search')).toThrow(/no new customers.*brave.*searxng/);
});
