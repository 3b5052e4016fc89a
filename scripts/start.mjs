// What `npm start` runs: index these docs, play a call that uses three skills, then keep serving that agent.
import { AgentBase } from 'swaigkit';
import { buildIndex } from 'swaigkit/search';
import { simulateCall } from 'swaigkit/testing';

const { output, files, chunks, mode } = await buildIndex({ sources: ['docs'], output: 'docs.swsearch' });
console.log(`Indexed ${files} pages as ${chunks} passages (${mode} search).\n`);

const agent = new AgentBase({ name: 'swaigkit-help' })
  .promptAddSection('Role', 'You answer questions about swaigkit.')
  .addSkill('datetime')
  .addSkill('math', { precision: 2 })
  .addSkill('native_vector_search', { index_file: output, count: 1, max_content_length: 500 });

const call = await simulateCall(agent);
const script = [
  ['What time is it in Tokyo?', 'get_current_time', { timezone: 'Tokyo' }],
  ['What is a 15% tip on $84.50?', 'calculate', { expression: '15% of $84.50' }],
  ['How do I take a skill away again?', 'search_knowledge', { query: 'How do I take a skill away again?' }],
];
for (const [question, tool, args] of script) {
  const { response } = await call.tool(tool, args);
  console.log(
    `Caller: ${question}\nModel:  ${tool}(${JSON.stringify(args)})\nTool:   ${response.replaceAll('\n', '\n        ')}\n`,
  );
}
await call.end();

const { url } = await agent.serve();
console.log(`\nServing this agent at ${url} (Ctrl+C stops it).`);
