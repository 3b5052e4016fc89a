import { AgentBase, FunctionResult } from 'swaigkit';
import { simulateCall } from 'swaigkit/testing';
import { expect, onTestFinished, test } from 'vitest';
import { freePort, supervise } from './support/servers.ts';

const { LLAMA_GGUF, LLAMA_SERVER = 'llama-server' } = process.env;

// `LLAMA_GGUF=model.gguf npm run test:llama` runs it. conda-forge has the server in the package llama.cpp, whose
// convert_hf_to_gguf.py makes a small enough model from HuggingFaceTB/SmolLM2-135M-Instruct.
// This shows that each side understands the other. What a small model says is not judged.
test('a real llama.cpp server takes the requests', { timeout: 300_000 }, async ({ skip }) => {
  skip(!LLAMA_GGUF, 'Set LLAMA_GGUF to a model file, and have llama-server on the PATH or in LLAMA_SERVER.');
  const [port, apiKey] = [await freePort(), 'key-of-the-test-server'];
  const args = [
    '-m',
    LLAMA_GGUF,
    '--host',
    '127.0.0.1',
    '--port',
    port,
    '--api-key',
    apiKey,
    '--jinja',
    '-c',
    2048,
    '-t',
    1,
  ];
  const server = supervise(LLAMA_SERVER, args, {}, /server is listening|listening on http/, 'SIGKILL');
  onTestFinished(server.stop);
  await server.start();

  const reports = [];
  const agent = new AgentBase({ name: 'shop' }).setPromptText('Answer in one short sentence.');
  agent.setPostPrompt('Say goodbye in one short sentence.').setParams({ static_greeting: 'Hello.' });
  agent.defineTool({ name: 'hours', description: 'Opening hours', handler: () => new FunctionResult('Nine to five.') });
  agent.onSummary = (_summary, report) => void reports.push(report);
  const model = {
    baseUrl: `http://127.0.0.1:${port}`,
    name: 'small',
    apiKey,
    params: { temperature: 0, max_tokens: 200 },
  };
  const call = await simulateCall(agent, { model });

  const question = 'What is the capital of France?';
  await expect(call.say(question, { model: { ...model, apiKey: 'wrong-key' } })).rejects.toThrow(
    /401.*Check the API key/,
  );
  await expect(call.say(question, { model: { ...model, params: { max_tokens: 1 } } })).rejects.toThrow('cut off');
  expect((await call.say(question)).reply).toMatch(/\w/);
  // A small model calls no tool by itself, so one is put into the history.
  await call.tool('hours');
  expect((await call.say('What is the capital of Italy?')).reply).toMatch(/\w/);
  await call.end();
  expect(call.warnings).toEqual([]);
  expect(reports[0].post_prompt_data.raw).toMatch(/\w/);
});
