import { needFunction } from '../input/check.ts';
import type { StateStore } from './state-store.ts';

/** The store for a URL. Nothing is opened yet. */
export function stateStoreAt(location: string | StateStore): StateStore {
  if (typeof location === 'string') throw new TypeError('state must be a StateStore.');
  for (const method of ['get', 'set', 'delete', 'swap', 'increment'] as const)
    needFunction(location?.[method], `The "${method}" of the state store`);
  return location;
}
