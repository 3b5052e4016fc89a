// An AWS Lambda function behind a function URL or API Gateway. Set SWML_BASIC_AUTH_PASSWORD in its configuration.
import { AgentBase } from 'swaigkit';

export const agent = new AgentBase({ name: 'front-desk' })
  .setGoal('Tell callers the time, and do their sums.')
  .addSkill('datetime')
  .addSkill('math', { precision: 2 });

export const handler = agent.asHandler();
