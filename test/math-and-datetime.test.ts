import { AgentBase } from '@swaigkit/core';
import { DateTimeSkill } from '@swaigkit/skills/datetime/skill';
import { MathSkill } from '@swaigkit/skills/math/skill';
import { afterEach, describe, expect, it, vi } from 'vitest';

const newAgent = () => new AgentBase({ name: 'x', basicAuth: ['user', 'a-long-password'] });

async function call(agent, name, args) {
  const post = async (url, body) => {
    const { origin, pathname, search } = new URL(url);
    const headers = { authorization: `Basic ${btoa('user:a-long-password')}`, 'content-type': 'application/json' };
    const request = new Request(origin + pathname + search, { method: 'POST', headers, body: JSON.stringify(body) });
    return (await agent.fetch(request)).json();
  };
  const document = await post('http://localhost/', { call: { call_id: 'c1' } });
  const { functions, defaults } = document.sections.main.find((verb) => verb.ai).ai.SWAIG;
  const url = functions.find((tool) => tool.function === name).web_hook_url ?? defaults.web_hook_url;
  return (await post(url, { function: name, call_id: 'c1', argument: { parsed: [args] } })).response;
}

afterEach(() => vi.useRealTimers());

describe('math', () => {
  it('answers to the precision that it was given', async () => {
    const agent = newAgent().addSkill(MathSkill, { precision: 2 });
    expect(await call(agent, 'calculate', { expression: '5 miles in km' })).toBe('5 miles in km = 8.05 km (rounded)');
    expect(await call(agent, 'calculate', { expression: '1/0' })).toBe('That divides by zero, which has no answer.');
  });

  it('echoes no template', async () => {
    expect(await call(newAgent().addSkill(MathSkill), 'calculate', { expression: '${2+2}' })).toBe('$ {2+2} = 4');
  });

  it('names its renamed tool in the prompt', () => {
    expect(newAgent().addSkill(MathSkill, { tool_name: 'work_out' }).renderSwml()).toContain('Use work_out for');
  });

  it('refuses a precision out of range', () => {
    expect(() => newAgent().addSkill(MathSkill, { precision: 21 })).toThrow(/precision/);
  });
});

describe('datetime', () => {
  it('answers by the clock, in the default zone unless another is named', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2026-03-06T20:07:09Z') });
    const agent = newAgent().addSkill(DateTimeSkill, { default_timezone: 'Eastern' });
    expect(await call(agent, 'get_current_time', { timezone: null })).toContain('03:07:09 PM EST');
    expect(await call(agent, 'get_current_date', { timezone: 'Tokyo' })).toContain('Saturday, March 07, 2026');
    const args = { phrase: 'Monday at 9 am', timezone: 'Denver', to_timezone: 'Paris' };
    expect(await call(agent, 'resolve_datetime', args)).toMatch(/9:00 AM MDT .* March 09, 2026 at 4:00 PM CET/);
    expect(await call(newAgent().addSkill(DateTimeSkill), 'get_current_time', {})).toContain('08:07:09 PM UTC');
  });

  it('echoes no template', async () => {
    const reply = await call(newAgent().addSkill(DateTimeSkill), 'get_current_time', { timezone: '${call.from}' });
    expect(reply).toMatch(/^"\$ \{call.from\}" is an unknown place/);
  });

  it('names its renamed tools in the prompt', () => {
    const agent = newAgent().addSkill(DateTimeSkill, { tool_name: 'clock' });
    expect(agent.getTools()).toHaveLength(3);
    for (const { name } of agent.getTools()) expect(agent.renderSwml()).toContain(` ${name} for `);
  });

  it.each(['Narnia', 'America/Narnia', 'IST', 'UTC+25', ''])('refuses the default zone "%s" when added', (zone) => {
    expect(() => newAgent().addSkill(DateTimeSkill, { default_timezone: zone })).toThrow(/default_timezone.*IANA/);
  });
});
