import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { workspace } from '#support/cli';
import { runSql } from '#support/sqlite';

const command = workspace({
  'bank.ts': `import { AgentBase } from 'swaigkit';
export const agent = new AgentBase({ name: 'bank', route: '/bank' });
agent.defineTool({ name: 'note', description: 'Note.', sensitive: true,
  handler: async (_, __, context) => void (await agent.records.save({ ...context, callId: context.callId, caller: '+12025550147' }, { kind: 'note', data: { text: 'hello' } })) });`,
});

test('a signed, sensitive call is stored, exported, rekeyed and erased, and the audit log shows each', async () => {
  const env = {
    SIGNALWIRE_SIGNING_KEY: 'signing',
    SWML_PROXY_URL_BASE: 'https://calls.example/v1',
    SIGNALWIRE_SWAIG_SECRET: 'long-secret',
    SWAIGKIT_AUDIT_KEY: 'audit-key',
  };
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  expect(await command('swaig-test bank.ts --exec note')).toMatchObject({ status: 0 });
  vi.stubEnv('SWAIGKIT_RECORDS_KEY', randomBytes(32).toString('base64'));
  expect((await command('swaigkit records rekey')).stdout).toMatch(/Encrypted 2 rows/);
  expect(JSON.parse((await command('swaigkit records export --caller 202-555-0147')).stdout)).toMatchObject([
    { data: { text: 'hello' } },
  ]);
  expect((await command('swaigkit records purge --older-than 30')).stdout).toMatch(/Erased 0 records/);
  expect((await command('swaigkit records erase --caller +12025550147')).stdout).toMatch(/Erased 1 record,/);
  expect((await command('swaigkit records erase --caller 555-0147')).stderr).toMatch(/whole number/);
  expect((await command('swaigkit audit list --caller +12025550147')).stdout).toBe('');
  const log = (await command('swaigkit audit list')).stdout;
  expect(log).not.toContain('0147');
  expect(
    log
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).event.type),
  ).toEqual([
    'tool.called',
    'records.rekeyed',
    'records.read',
    'records.erased',
    'audit.erased',
    'audit.read',
    'audit.read',
  ]);

  // PowerShell's redirection writes UTF-16.
  writeFileSync(
    join(command.folder, 'end.json'),
    `\uFEFF${(await command('swaigkit audit checkpoint')).stdout}`,
    'utf16le',
  );
  expect((await command('swaigkit audit verify --checkpoint end.json')).stdout).toMatch(/intact, from entry 1 to 7/);
  runSql(join(command.folder, 'swaigkit-records.db'), 'DELETE FROM swaigkit_audit WHERE seq = 7');
  expect(await command('swaigkit audit verify --checkpoint end.json')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Entry 7 is missing/),
  });
});
