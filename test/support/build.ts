import { execSync } from 'node:child_process';

export async function setup() {
  if (process.env.SWAIGKIT_TEST_BUILT !== 'true')
    execSync('npm run build', { cwd: new URL('../..', import.meta.url), stdio: ['ignore', 'ignore', 'inherit'] });
  // The processes that tests start reach nothing outside, so the embedding model is fetched for them.
  const { openQuestions } = await import(new URL('../../dist/search.js', import.meta.url).href);
  await (await openQuestions([{ wordings: ['Is the model there?'] }])).close();
  // Where this is set, Node 20 reads every root certificate at its start, which is a quarter of a command's work.
  process.env.SWAIGKIT_TEST_CERTS = process.env.NODE_EXTRA_CA_CERTS ?? '';
  delete process.env.NODE_EXTRA_CA_CERTS;
}
