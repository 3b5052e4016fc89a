export type { Logger } from './log/logger.ts';
