import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run } from '#support/installed';
import { standIn } from '#support/loopback';
import { repository } from '#support/shared';

const INVOKE = `
process.env.AWS_LAMBDA_FUNCTION_NAME = 'desk';
process.env.SWML_BASIC_AUTH_PASSWORD = 'lambda-password';
import(process.argv[1]).then(async ({ agent, handler }) => {
  const post = async (url, body) => JSON.parse((await handler({
    version: '2.0', rawPath: url.pathname, rawQueryString: url.search.slice(1), body: JSON.stringify(body),
    headers: { host: url.host, authorization: 'Basic ' + btoa('signalwire:lambda-password') },
    requestContext: { http: { method: 'POST' } },
  })).body);
  const { sections } = await post(new URL('https://abc.lambda-url.us-east-1.on.aws/'), { call: { call_id: 'c' } });
  for (const [name, args] of JSON.parse(process.argv[2])) {
    const tool = sections.main.at(-1).ai.SWAIG.functions.find((each) => each.function === name);
    console.log((await post(new URL(tool.web_hook_url), { function: name, call_id: 'c', argument: { parsed: [args] } })).response);
  }
  await agent.stop();
});`;

function writeDocuments(folder) {
  mkdirSync(join(folder, 'playbooks/returns'), { recursive: true });
  const paragraphs = ['Do you sell helmets?', 'In five sizes.'].map(
    (text) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`,
  );
  const word = `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>${paragraphs.join('')}</w:body></w:document>`;
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument';
  const main = `<Relationship Id="r1" Type="${type}" Target="word/document.xml"/>`;
  const files = {
    'playbooks/returns/SKILL.md': '---\ndescription: Returns\n---\nPostage is free.',
    'faqs.yaml': '- question: Where can I park?\n  answer: Behind the **shop**.',
    'faqs.docx': zipSync({
      '_rels/.rels': Buffer.from(`<Relationships>${main}</Relationships>`),
      'word/document.xml': Buffer.from(word),
    }),
    'faqs.csv': Buffer.from('question,answer\nWhere can I eat?,At the café next door.', 'latin1'),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
}

test.each([
  ['esm', 'index.mjs'],
  ['cjs', 'index.cjs'],
])('a Lambda function, bundled as %s with no settings, is under 10 MB and runs alone', async (format, name) => {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-bundle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, name);
  await build({
    entryPoints: [join(repository, 'test/fixtures/lambda-libraries.mjs')],
    bundle: true,
    platform: 'node',
    format,
    outfile,
    logLevel: 'silent',
  });
  expect(statSync(outfile).size).toBeLessThan(10_000_000);

  writeDocuments(folder);
  const site = await standIn(() => '<h1>Bells</h1><p class="price">Nine pounds</p>');
  vi.stubEnv('SWML_ALLOW_PRIVATE_URLS', 'true');
  vi.stubEnv('SWAIGKIT_RECORDS', ':memory:');
  vi.stubEnv('SIGNALWIRE_LOG_MODE', 'stderr');
  vi.stubEnv('MCP_SERVER', join(repository, 'test/fixtures/mcp-server.mjs'));
  const calls = [
    ['calculate', { expression: '15% of 80' }, '\\b12\\b'],
    ['get_current_time', { timezone: 'Tokyo' }, 'JST'],
    ['resolve_datetime', { phrase: 'July 4 2031' }, 'Friday'],
    ['claude_returns', {}, 'Postage is free'],
    ['read_files', {}, 'Behind the shop.*five sizes.*café'],
    ['extract_structured_data', { url: site.url }, 'Nine pounds'],
    ['orders_get', { id: '17' }, 'Order 17'],
    ['ask_faqs', {}, 'keep swaigkit out of the bundle'],
    ['twice', { n: 21 }, 'Twice is 42'],
  ];
  const { stdout, stderr } = await run(folder, process.execPath, '-e', INVOKE, outfile, JSON.stringify(calls));
  expect(stdout, stderr).toMatch(new RegExp(calls.map(([, , reply]) => reply).join('.*'), 's'));
});
