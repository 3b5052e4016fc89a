// Two agents and a plain announcement on one port, with SIP calls routed by username.
// Set SWML_BASIC_AUTH_PASSWORD, so that they share the credentials that a redirected call brings.
import { AgentBase, AgentServer, SWMLService } from 'swaigkit';

const sales = new AgentBase({ name: 'sales' }).setGoal('Help callers choose a bicycle.').addSkill('math');
const support = new AgentBase({ name: 'support' }).setGoal('Help callers with repairs.').addSkill('datetime');
const closed = new SWMLService({ name: 'closed' }).addVerb('play', { url: 'say:We are closed.' }).addVerb('hangup');

export const server = new AgentServer()
  .register(sales, '/sales')
  .register(support, '/support')
  .register(closed, '/closed')
  .setupSipRouting()
  .registerSipUsername('workshop', '/support');

if (process.argv[1] === import.meta.filename) await server.run();
