export * from '@swaigkit/simulator';
export { loadAgent } from './cli/src/load/load-agent.ts';
