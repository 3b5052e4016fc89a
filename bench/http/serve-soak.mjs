// The benchmark's agent, with all that keeps something for a call or a tenant.
import { z } from 'swaigkit';
import { benchAgent } from './agent.mjs';
import { report } from './report.mjs';

const agent = benchAgent();
agent.defineTool({
  name: 'remember',
  description: 'Keep a note for the call.',
  parameters: z.object({ note: z.string() }),
  rateLimit: { perCaller: 100 },
  handler: (note, _rawData, { callId }) => agent.setState(callId, note).then(() => 'Noted.'),
});
agent.defineTool({
  name: 'hangup_hook',
  description: 'The end.',
  handler: (_, __, { callId }) => agent.clearState(callId),
});
agent.setDynamicConfigCallback(({ tenant }, _body, _headers, copy) => {
  if (tenant)
    copy.addSkill('datasphere', {
      space_name: 'bench',
      project_id: 'p',
      token: `token-${tenant}`,
      document_id: tenant,
    });
});
report((await agent.serve({ host: '127.0.0.1', port: 0 })).port);
