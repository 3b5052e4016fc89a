export { filePath, PrefabAgent, type PrefabClass, type PrefabOptions } from './prefab-agent.ts';
