// What `swaigkit chat`, `swaigkit eval` and the console use of the simulator's inside. None of it is public.

export { ChatClient, ModelError } from './model/client.ts';
export type { ChatMessage, ChatModel, ChatRequest, ChatTool } from './model/messages.ts';
export { findModel, type ModelFlags } from './model/settings.ts';
export { CONNECT_OUTCOMES } from './options.ts';
export { RECORD_AGAIN } from './recording/file.ts';
export { openTape } from './recording/open.ts';
