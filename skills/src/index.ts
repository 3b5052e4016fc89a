export { DateTimeSkill } from './datetime/skill.ts';
export { MathSkill } from './math/skill.ts';
export type { SearchResponse } from './native-vector-search/params.ts';
export { NativeVectorSearchSkill } from './native-vector-search/skill.ts';
