export type { ToolOutcome } from './ai/session.ts';
export { type SimulatedCall, simulateCall } from './call.ts';
export type { CallOptions, ConnectOutcome } from './options.ts';
export { checkSkill } from './skill-contract.ts';
