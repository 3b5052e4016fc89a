import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';

export const authorization = `Basic ${btoa('bench:bench-password')}`;

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** Keeps a process on one core, where `taskset` exists. Linux otherwise runs the load on the server's core at times. */
export const pin = (pid, core) => spawnSync('taskset', ['-pc', String(core), String(pid)]).status === 0;

/** Starts one of this folder's servers in a process of its own. Its log goes to the null device. */
export async function start(script, argument, env = {}, pinned = true) {
  const child = fork(new URL(script, import.meta.url), [argument], {
    // Where it is set, reading that file doubles the start of any Node process, and would flatter every ratio.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, SIGNALWIRE_LOG_MODE: 'auto', ...env },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const [{ port }] = await once(child, 'message');
  if (pinned) pin(child.pid, 0);
  const memory = async () => {
    child.send('memory');
    return (await once(child, 'message'))[0];
  };
  const stop = async () => {
    child.kill('SIGKILL');
    await once(child, 'exit');
  };
  return { port, memory, stop };
}

export const startBare = (reply, pinned) => start('serve-bare.mjs', reply, {}, pinned);

export async function send(port, { path, body }) {
  const init = {
    method: 'POST',
    headers: { authorization, 'content-type': 'application/json' },
    body: body.replace('{id}', '0'.repeat(12)),
  };
  const response = await fetch(`http://127.0.0.1:${port}${path}`, init);
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.text();
}

export function documentRequest(path = '/') {
  const call = { call_id: 'call-{id}', call_state: 'created', direction: 'inbound', type: 'phone', headers: [] };
  const ids = { from: '+15555550100', to: '+15555550199', project_id: 'project', space_id: 'space' };
  return { path, authorization, body: JSON.stringify({ call: { ...call, ...ids }, vars: {} }) };
}

/** A call of `name` in the platform's shape, with the token that the agent gave for it. */
export async function toolRequest(port, name, args) {
  const { sections } = JSON.parse(await send(port, documentRequest()));
  const tool = sections.main.at(-1).ai.SWAIG.functions.find((candidate) => candidate.function === name);
  const { pathname, search } = new URL(tool.web_hook_url);
  const body = {
    function: name,
    description: tool.description,
    argument_desc: tool.parameters,
    argument: { parsed: [args], raw: JSON.stringify(args) },
    call_id: `call-${'0'.repeat(12)}`,
    caller_id_num: '+15555550100',
    global_data: {},
    meta_data: {},
    content_type: 'text/swaig',
    version: '2.0',
  };
  return { path: pathname + search, authorization, body: JSON.stringify(body) };
}
