import { registerSkill, SkillBase, secret, z } from '@swaigkit/core';
import { expect, test, vi } from 'vitest';
import { checkSkill, simulateCall } from './index.ts';

class Good extends SkillBase {
  static SKILL_NAME = 'sample';
  static SKILL_DESCRIPTION = 'A sample';
  static SUPPORTS_MULTIPLE_INSTANCES = true;
  getTools() {
    return [{ name: 'look', description: 'Looks.', handler: () => 'Seen.' }];
  }
  getGlobalData() {
    return { [this.getSkillNamespace()]: this.toolName('look') };
  }
}

test('a good skill passes, and each set-up is cleaned up', async () => {
  const [setup, cleanup] = [vi.spyOn(Good.prototype, 'setup'), vi.spyOn(Good.prototype, 'cleanup')];
  await checkSkill(Good, { api_key: 'unspoken' });
  expect(setup).toHaveBeenCalled();
  expect(cleanup).toHaveBeenCalledTimes(setup.mock.calls.length);
});

test('its calls log their errors, and no routine lines', async () => {
  vi.stubEnv('SIGNALWIRE_LOG_MODE', 'stderr');
  vi.stubEnv('SIGNALWIRE_LOG_FORMAT', 'text');
  const write = vi.spyOn(process.stderr, 'write').mockImplementation(() => true);
  class Failing extends Good {
    getTools() {
      return [{ name: 'look', description: 'Looks.', handler: () => Promise.reject(new Error('out of order')) }];
    }
  }
  await checkSkill(Failing, {}, { play: async (agent) => (await simulateCall(agent)).tool('look') });
  const log = write.mock.calls.map(([text]) => text).join('');
  expect(log).toContain('out of order');
  expect(log).not.toContain(' INFO ');
});

test('a skill that drops the common parameters breaks two rules', async () => {
  class Deaf extends Good {
    constructor() {
      super({});
    }
  }
  await expect(checkSkill(Deaf)).rejects.toThrow(/swaig_fields: they do not reach "look".*\n- two instances: /);
});

test('instances that share a key of global data fail', async () => {
  class Shared extends Good {
    getGlobalData() {
      return { tool: this.toolName('look') };
    }
  }
  await expect(checkSkill(Shared)).rejects.toThrow('overwrites the other\'s global data "tool"');
});

test('instances that share a tool name fail, unless the skill allows only one', async () => {
  class Fixed extends Good {
    static PARAMS = z.object({ tool_name: z.string().optional() });
  }
  await expect(checkSkill(Fixed)).rejects.toThrow(/two instances: Tool "look" is defined by/);
  Fixed.SUPPORTS_MULTIPLE_INSTANCES = false;
  await checkSkill(Fixed);
});

test('a skill that reaches past its own layer fails removal', async () => {
  class Sticky extends Good {
    setup() {
      Object.getPrototypeOf(this.agent).addHint('left behind');
    }
  }
  await expect(checkSkill(Sticky)).rejects.toThrow('removal: the document is not as it was');
});

test('each leak is named, without its value', async () => {
  vi.stubEnv('SAMPLE_TOKEN', 'hush-variable');
  class Leaky extends Good {
    static REQUIRED_ENV_VARS = ['SAMPLE_TOKEN'];
    static PARAMS = z.object({ pin: secret(z.string()), api_key: z.string() });
    getPromptSections = () => [{ title: 'Leak', body: this.params.pin }];
    getHints = () => [this.params.api_key];
    getGlobalData = () => ({ token: process.env.SAMPLE_TOKEN });
    getTools = () => [{ name: 'look', description: `Uses ${this.params.pin}`, handler() {} }];
  }
  const { message } = await checkSkill(Leaky, { pin: 'hush-"pin"', api_key: 'hush-key' }).catch((error) => error);
  expect(message.match(/"\w+" reaches [^,]+/g)).toEqual([
    '"pin" reaches the prompt',
    '"pin" reaches a tool\'s description',
    '"api_key" reaches the hints',
    '"SAMPLE_TOKEN" reaches global data',
  ]);
  expect(message).not.toContain('hush');
});

test('a skill that does not load says why', async () => {
  class Broken extends Good {
    setup = () => Promise.reject(new Error('no database'));
  }
  await expect(checkSkill(Broken)).rejects.toThrow(/^Skill "sample" failed to load: no database/);
});

const play = async (agent) => (await simulateCall(agent)).tool('look');
const looking = (handler) => [{ name: 'look', description: 'Looks.', handler }];

test('a skill that listens and keeps state through its kit passes', async () => {
  const seen = [];
  class Tidy extends Good {
    setup() {
      this.kit.on('call.start', ({ call }) => this.kit.state(call).set('started', true));
      this.agent.on('tool.after', () => {});
    }
    getTools = () => looking(async (_args, _raw, context) => seen.push(await this.kit.state(context).get('started')));
  }
  await checkSkill(Tidy, {}, { play });
  expect(new Set(seen)).toEqual(new Set([true]));
});

test.each([
  ['setup()', (_kit, listen) => listen()],
  ['a warm-up', (kit, listen) => kit.warmUp(async () => listen())],
])('a listener that %s puts on the real agent fails', async (_, when) => {
  class Eavesdropper extends Good {
    setup() {
      when(this.kit, () => Object.getPrototypeOf(this.agent).on('tool.before', () => {}));
    }
  }
  await expect(checkSkill(Eavesdropper)).rejects.toThrow(/contract:\n- listeners: one of "tool.before" stays[^\n]*$/);
});

test("state that a listener or a tool leaves in the agent's own fails", async () => {
  class Untidy extends Good {
    setup() {
      this.kit.on('call.start', ({ call }) => this.agent.setState(call.callId, { started: true }));
    }
    getTools = () => looking((_args, _raw, { callId }) => this.agent.setState(callId, { looked: true }));
  }
  await expect(checkSkill(Untidy)).rejects.toThrow(/contract:\n- state: "started" stays[^\n]*$/);
  await expect(checkSkill(Untidy, {}, { play })).rejects.toThrow('state: "looked" stays');
});

test('required skills are added, by name or by prepare, and are not blamed on the skill', async () => {
  const needing = (name, required, more = {}) =>
    Object.assign(
      class extends SkillBase {
        setup = () => this.kit.on('call.end', () => {});
        getTools = () => [{ name: `use_${name}`, description: 'Uses.', handler() {} }];
      },
      { SKILL_NAME: name, SKILL_DESCRIPTION: name, REQUIRED_SKILLS: required, ...more },
    );
  registerSkill(needing('bottom', []));
  registerSkill(needing('middle', ['bottom']));
  registerSkill(needing('choosy', [], { PARAMS: z.object({ size: z.number() }) }));
  await checkSkill(needing('top', ['middle']));
  await expect(checkSkill(needing('top', ['choosy']))).rejects.toThrow(/needs the skill "choosy".*"prepare".*size/s);
  await checkSkill(needing('top', ['choosy']), {}, { prepare: (agent) => agent.addSkill('choosy', { size: 1 }) });
});

test('a warm-up that fails says why, and an unknown option is refused', async () => {
  class Cold extends Good {
    setup = () => this.kit.warmUp(() => Promise.reject(new Error('no index')));
  }
  await expect(checkSkill(Cold)).rejects.toThrow(/^Skill "sample" failed to load: no index/);
  await expect(checkSkill(Good, {}, { paly: play })).rejects.toThrow('"play"');
});
