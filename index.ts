export * from '@swaigkit/core';
export { registerBuiltinSkills } from '@swaigkit/skills/built-ins';
