import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '#support/installed';
import { repository } from '#support/shared';

const INVOKE = `
process.env.AWS_LAMBDA_FUNCTION_NAME = 'desk';
process.env.SWML_BASIC_AUTH_PASSWORD = 'lambda-password';
import(process.argv[1]).then(async ({ handler }) => {
  const post = async (url, body) => JSON.parse((await handler({
    version: '2.0', rawPath: url.pathname, rawQueryString: url.search.slice(1), body: JSON.stringify(body),
    headers: { host: url.host, authorization: 'Basic ' + btoa('signalwire:lambda-password') },
    requestContext: { http: { method: 'POST' } },
  })).body);
  const { sections } = await post(new URL('https://abc.lambda-url.us-east-1.on.aws/'), { call: { call_id: 'c' } });
  const calls = { calculate: { expression: '15% of 80' }, get_current_time: { timezone: 'Tokyo' }, resolve_datetime: { phrase: 'July 4 2031' } };
  for (const [name, args] of Object.entries(calls)) {
    const tool = sections.main.at(-1).ai.SWAIG.functions.find((each) => each.function === name);
    console.log((await post(new URL(tool.web_hook_url), { function: name, call_id: 'c', argument: { parsed: [args] } })).response);
  }
});`;

test.each([
  ['esm', 'index.mjs'],
  ['cjs', 'index.cjs'],
])('the Lambda example, bundled as %s with no settings, is under 10 MB and runs alone', async (format, name) => {
  const folder = mkdtempSync(join(tmpdir(), 'swaigkit-bundle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const outfile = join(folder, name);
  await build({
    entryPoints: [join(repository, 'examples/lambda.ts')],
    bundle: true,
    platform: 'node',
    format,
    outfile,
    logLevel: 'silent',
  });
  expect(statSync(outfile).size).toBeLessThan(10_000_000);
  const { stdout, stderr } = await run(folder, process.execPath, '-e', INVOKE, outfile);
  expect(stdout, stderr).toMatch(/\b12\b.*JST.*Friday/s);
});
