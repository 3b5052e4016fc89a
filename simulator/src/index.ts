export { type CallOptions, type SimulatedCall, simulateCall, type ToolOutcome } from './call.ts';
