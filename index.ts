export * from '@swaigkit/core';
