import { registerSkill, type SkillClass } from '@swaigkit/core';
import { DateTimeSkill, MathSkill, NativeVectorSearchSkill } from './index.ts';

const BUILT_INS = {
  datetime: DateTimeSkill,
  math: MathSkill,
  native_vector_search: NativeVectorSearchSkill,
} satisfies Record<string, SkillClass>;

type BuiltInParams = {
  [Name in keyof typeof BUILT_INS]: NonNullable<ConstructorParameters<(typeof BUILT_INS)[Name]>[0]>;
};

declare global {
  namespace Swaigkit {
    interface BuiltInSkills extends BuiltInParams {}
  }
}

for (const skill of Object.values(BUILT_INS)) registerSkill(skill);
