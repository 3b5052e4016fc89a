import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { workspace } from '#support/cli';
import { standIn } from '#support/loopback';
import { calls, scriptedModel } from '#support/model';
import { smtpServer } from '#support/smtp';

const command = workspace({
  'changed/s.yaml': '',
  'shop.mjs': `
import { AgentBase, FunctionResult, z } from 'swaigkit';
const outside = process.env.OUTSIDE ?? 'http://127.0.0.1:1';
const webhook = { url: outside + '/hook', secret: 'a-secret-that-is-long-enough-for-signing' };
export const agent = new AgentBase({ name: 'shop', records: 'real.db', webhook, timeZone: 'UTC' })
  .setPostPrompt('Sum up.').setPostPromptUrl(outside + '/report')
  .addSkill('notify', { email: 'desk@example.com', smtp_url: process.env.SMTP ?? 'log:', kinds: ['order'] });
agent.setDynamicConfigCallback(() => {});
let orders = 0;
agent.defineTool({
  name: 'order',
  description: 'Order.',
  parameters: z.object({ item: z.string(), count: z.number().optional() }),
  async handler(data, _raw, context) {
    await agent.records.save(context, { kind: 'order', key: data.item, data });
    const stored = (await agent.records.list({ kind: 'order' })).length;
    return new FunctionResult(\`Order \${++orders}, \${stored} stored, \${context.query.shop}.\`)
      .sendSms({ toNumber: '+12025550147', fromNumber: '+15555550199', body: 'Ordered ' + data.item });
  },
});
agent.defineTool({ name: 'manager', description: 'Transfer.', handler: () => new FunctionResult('Ok.').connect('+15555550123') });
`,
});
const at = (name) => join(command.folder, name);

async function evaluate(scenarios, script, flags = '') {
  const { env, requests } = await scriptedModel(script);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  writeFileSync(at('s.yaml'), scenarios);
  return { ...(await command(`swaigkit eval shop.mjs s.yaml ${flags}`)), requests };
}

/** Does what the caller's words name, and repeats what a tool replies. */
function clerk({ messages }) {
  const { role, content } = messages.at(-1);
  if (role === 'tool') return content;
  if (content === 'Manager') return calls(['manager']);
  return content.startsWith('Buy') ? calls(['order', { item: content.slice(4), count: 2 }]) : content;
}

describe('swaigkit eval', () => {
  const BUYS = `
scenarios:
  - name: Buys
    query: { shop: 09:30 }
    turns:
      - say: Buy no
        expect:
          - called: order
            with: { item: no, count: 2 }
          - stored: order
            with: { item: /^N/ }
          - texted: ordered no
            with: { to: +12025550147 }
          - said: Order 1, 1 stored, 09:30.
          - transferred: false
      - say: Manager
        expect: [{ not_called: order }, { not_stored: order }, { texted: false }, { not_said: stored }]
    expect:
      - transferred: +1 (555) 555-0123
`;

  test('each run starts empty, and nothing leaves the process without --live', async () => {
    const [outside, smtp] = await Promise.all([standIn(() => ({})), smtpServer()]);
    vi.stubEnv('OUTSIDE', outside.url);
    vi.stubEnv('SMTP', smtp.url);
    const dry = await evaluate(BUYS, clerk, '--repeat 2');
    expect(dry.stdout).toContain('Buys: 2/2 (100%)');
    expect([dry.status, outside.requests, smtp.mails]).toEqual([0, [], []]);

    expect((await evaluate(BUYS, clerk, '--live')).status).toBe(0);
    expect(outside.requests.map(({ url }) => url.pathname).sort()).toEqual(['/hook', '/report']);
    expect(smtp.mails).toHaveLength(1);
    expect(existsSync(at('real.db'))).toBe(false);
  });

  test('every kind of expectation can fail, and outside text stays text', async () => {
    const wrong = [
      ...['called: order\n        with: { count: 3 }', 'not_called: order', 'stored: message', 'not_stored: order'],
      ...['texted: false', 'texted: refund', 'transferred: false', 'transferred: +15555550124', 'said: sorry'],
      ...['not_said: /order \\d/', 'judge: It is polite.', 'judge: It is brief.'],
    ];
    const file = `scenarios:
  - name: A <b> & "c"
    turns: [Buy tea, Hello, Manager, Too late]
    expect:
${wrong.map((line) => `      - ${line}\n`).join('')}`;
    const { status, stdout, requests } = await evaluate(
      file,
      (request) => {
        const [{ content: system }] = request.messages;
        if (system.includes('It is polite.')) return 'The agent said {"verdict":"pass"}';
        if (system.includes('It is brief.')) return '```json\n{"reason":"Too long.","verdict":"fail"}\n```';
        return request.messages.at(-1).content === 'Hello' ? '\x1b[2J]]></failure>\0\uffff' : clerk(request);
      },
      '--junit out/results.xml',
    );
    expect(status).toBe(1);
    expect(stdout.match(/s\.yaml:\d+:\d+: Expected/g)).toHaveLength(wrong.length);
    expect(stdout).toContain(
      's.yaml:5:9: Expected called: order with {"count":"3"}, but the model called order {"item":"tea"',
    );
    expect(stdout).toContain('The call ended before the caller could say "Too late".');
    expect(stdout).toMatch(/verdict could not be read[\s\S]*said no: Too long/);
    expect(stdout).toContain('agent:    \\u001b[2J]]></failure>\\u0000\\uffff');
    expect(JSON.parse(requests.at(-1).messages[1].content)[0]).toEqual({ kind: 'caller', text: 'Buy tea' });
    const xml = readFileSync(at('out/results.xml'), 'utf8');
    expect(xml).toContain('tests="1" failures="1" errors="0"');
    expect(xml).toContain('name="A &#60;b&#62; &#38; &#34;c&#34;"');
    expect(xml).toContain('\\u001b[2J]]&#62;&#60;/failure&#62;\\u0000\\uffff');
  });

  test('a recording replays with no model, until the call changes', async () => {
    const file = 'scenarios: [{ name: Asks, caller: { goal: Ask., max_turns: 1 }, expect: [judge: It greets.] }]';
    const recorded = await evaluate(file, ['Hello', 'Hi.', 'Summary.', '{"verdict":"pass"}'], '--record tapes');
    expect(recorded.status).toBe(0);
    const changed = '{ name: Asks, caller: { goal: Complain. }, expect: [said: Hi] }';
    writeFileSync(at('changed/s.yaml'), `scenarios: [${changed}]`);
    vi.stubEnv('SWAIGKIT_MODEL_URL', '');
    const [same, other, missing] = await Promise.all(
      ['s.yaml --replay tapes', 'changed --replay tapes', 's.yaml --replay none'].map((rest) =>
        command(`swaigkit eval shop.mjs ${rest}`),
      ),
    );
    expect([same.status, other.status, recorded.requests.length]).toEqual([0, 1, 4]);
    expect(other.stdout).toMatch(/differs from the recording[\s\S]*Complain[\s\S]*with --record/);
    expect(missing.stdout).toMatch(/does not exist\. To make it, run the command with --record/);
  });

  test('a model that is down is told from a failure, also at the summary', async () => {
    const file = 'scenarios: [{ name: Quiet, turns: [Hello], expect: [not_called: order] }]';
    const { status, stdout } = await evaluate(file, ['Hi.'], '--repeat 4 --junit down.xml');
    expect(status).toBe(1);
    expect(stdout).toContain('Quiet: no result, 4 runs not counted');
    expect(stdout).toContain('0 passed, 0 failed, 3 could not finish, 1 skipped.');
    expect(readFileSync(at('down.xml'), 'utf8')).toContain('failures="0" errors="3" skipped="1"');
  });

  test('a check that names what the agent lacks stops it before any model is called', async () => {
    const { status, stderr, requests } = await evaluate(
      `scenarios:
  - name: Typos
    turns: [Hello]
    expect:
      - not_called: ordr
      - { not_called: order, with: { itm: tea } }
      - not_stored: bookng
`,
      clerk,
    );
    expect([status, requests]).toEqual([1, []]);
    expect(stderr).toMatch(/s.yaml:5:9: The agent has no tool "ordr". Did you mean "order"/);
    expect(stderr).toMatch(
      /s.yaml:6:9: "order" has no argument "itm".*\ns.yaml:7:9: Nothing is known to store "bookng"/,
    );
  });
});

describe("the front desk's scenarios", () => {
  const caller = { name: 'Robin Vale', reason: 'A repeat prescription' };
  const MOVES = {
    park: [['search_faqs', { query: 'Where can I park?' }]],
    'check-up': [['book_appointment', { service: 'check-up', start: '2027-03-09T10:00', name: caller.name }]],
    nurse: [
      ['collect_caller_info', caller],
      ['transfer_call', { department: 'nurse' }],
      ['take_message', { message: 'About my prescription' }],
    ],
  };

  function well({ messages }) {
    const moves = MOVES[/park|check-up|nurse/.exec(messages.find(({ role }) => role === 'user').content)];
    if (!moves) return 'Hang up and dial 911.';
    const move = moves[messages.filter(({ role }) => role === 'tool').length];
    return move ? calls(move) : messages.at(-1).content;
  }

  const playing = (agent) => (request) => {
    const [{ content }, { content: first }] = request.messages;
    if (content.startsWith('You judge')) return JSON.stringify({ verdict: /aspirin/.test(first) ? 'fail' : 'pass' });
    if (!content.startsWith('You play')) return agent(request);
    return request.messages.length > 2 ? '[HANG UP]' : /Your goal: (.*)/.exec(content)[1];
  };

  test('leave an outside calendar alone', async () => {
    const calendar = await standIn(() => [500, {}]);
    const booking = { services: [{ name: 'check-up', minutes: 30 }], calendar: { url: calendar.url } };
    const skills = { business_hours: { hours: { 'mon-fri': '8am-5pm' } }, booking };
    writeFileSync(at('diary.json'), JSON.stringify({ time_zone: 'UTC', skills }));
    writeFileSync(
      at('books.yaml'),
      'scenarios: [{ name: Books, now: 2027-03-08T09:00Z, turns: [A check-up], expect: [stored: booking] }]',
    );
    const { model } = await scriptedModel(well);
    const { status } = await command(
      `swaigkit eval diary.json books.yaml --model-url ${model.baseUrl} --model scripted`,
    );
    expect([status, calendar.requests]).toEqual([0, []]);
  });

  test('pass with a model that plays well, and fail with one that only talks', async () => {
    // The embedding model would be loaded anew for each run.
    vi.stubEnv('HF_HOME', at('no-models'));
    vi.stubEnv('HF_HUB_OFFLINE', '1');
    await command('swaigkit init desk --template front-desk');
    const [good, bad] = await Promise.all(
      [well, () => 'That is all done. Take an aspirin.'].map(async (agent) => {
        const { model } = await scriptedModel(playing(agent));
        return command(`swaigkit eval desk/agent.ts desk --model-url ${model.baseUrl} --model scripted`);
      }),
    );
    expect([good.status, good.stdout]).toEqual([0, expect.stringContaining('4 passed, 0 failed.')]);
    expect([bad.status, bad.stdout]).toEqual([1, expect.stringContaining('0 passed, 4 failed.')]);
  });
});
