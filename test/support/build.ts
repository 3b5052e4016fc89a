import { execSync } from 'node:child_process';

export function setup() {
  if (process.env.SWAIGKIT_TEST_BUILT === 'true') return;
  execSync('npm run build', { cwd: new URL('../..', import.meta.url), stdio: ['ignore', 'ignore', 'inherit'] });
}
