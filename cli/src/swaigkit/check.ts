import { readFileSync } from 'node:fs';
import type { SWMLService } from '@swaigkit/core';
import type { Finding } from '@swaigkit/core/for-tools';
import { PARTS } from '@swaigkit/core/for-tools';
import type { Command } from 'commander';
import { checkAgent } from '../check/check-agent.ts';
import { findAgents, selectAgents } from '../load/find-agents.ts';
import { addLoadFlags, applyEnv, directLog, LOADING_HELP, type LoadFlags } from '../load/flags.ts';
import { print, reserveOutput } from '../shell/output.ts';
import { plural } from '../shell/plural.ts';

interface Flags extends LoadFlags {
  json?: boolean;
}

type AgentFinding = Finding & { agent: string };

const HELP = `
Rules:
  start                  an agent that would not start
  template               a \${...} or @{...} in a prompt or verb that resolves to nothing there
  the DataMap rules      a template in the wrong scope, or a webhook or expression that is never chosen
  unreachable-step, unreachable-context, unknown-step, unknown-context, skip-without-turn
                         a step that nothing leads to, or a jump that leads nowhere
  toggle, never-active   a toggle that cannot reach its tool, or a tool that nothing turns on
  param-range, unknown-param
                         a param that is out of range or misspelt
  unknown-tool           a tool that the prompt names and the agent lacks
  unknown-verb, unknown-section
                         a misspelt verb, or a transfer to a missing section
  switch-default         a switch without a default
  pay-strings            a pay with a number or boolean where the platform wants a string
  secret                 a credential in the document; an error if the model can read it
  private-address        a webhook that the platform cannot reach
  never-verified         a tool that needs a verified caller, where nothing verifies one
  unserved               dynamic config refused the made-up call, so only the base was checked

The agent's skills are set up, but its handlers are only read. The check sees the steps, toggles
and data keys that are spelt out in a handler, the agent's classes or its file. Where a target is
worked out at run time, it assumes that any may be reached.

${LOADING_HELP}

Example:
  swaigkit check agent.ts --env-file prod.env --json`;

async function findingsOf(agent: SWMLService, source: string, flags: Flags): Promise<AgentFinding[]> {
  const { scrub } = agent[PARTS].around.secrets;
  try {
    const findings = await checkAgent(agent, source, flags);
    return findings.map((finding) => ({
      agent: agent.name,
      ...finding,
      problem: scrub(finding.problem),
      remedy: scrub(finding.remedy),
    }));
  } finally {
    await agent.stop();
  }
}

async function check(file: string, flags: Flags): Promise<void> {
  await applyEnv(flags);
  // What the agent would warn of in its log is among the findings.
  directLog(flags, !flags.verbose);
  reserveOutput();
  const agents = selectAgents(await findAgents(file, flags.verbose), flags);
  const source = readFileSync(file, 'utf8');
  const findings: AgentFinding[] = [];
  for (const { instance } of agents) findings.push(...(await findingsOf(instance(), source, flags)));

  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const warnings = findings.length - errors;
  if (errors > 0) process.exitCode = 1;
  if (flags.json) return print(JSON.stringify({ errors, warnings, findings }, null, 2));
  for (const { agent, severity, rule, where, problem, remedy } of findings) {
    print(`${severity}: ${agents.length > 1 ? `${agent}: ` : ''}${where} [${rule}]\n  ${problem}\n  ${remedy}\n`);
  }
  print(findings.length > 0 ? `${plural(errors, 'error')}, ${plural(warnings, 'warning')}.` : 'No problems found.');
}

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('find what would fail silently on a call; exits 1 if there are errors')
    .argument('<file>', 'a .yaml or .json agent file, or a .ts or .js file that exports or starts agents')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', HELP);
  addLoadFlags(command).action(check);
}
