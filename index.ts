import '@swaigkit/skills/built-ins';

export * from '@swaigkit/core';
