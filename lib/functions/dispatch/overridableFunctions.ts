import type { ArrayFunction } from '../../../types/protocol.js';
import { builtIns } from '../../dispatch/definitions.js';
import { thirdPartyFunctions } from '../../dispatch/third-party.js';

/**
 * Every function that a type can take over.
 *
 * @returns ndfold's functions, ufuncs included, and then those from `overridable`.
 * @example
 * np.overridableFunctions().includes(np.sum); // => true
 */
export function overridableFunctions(): ArrayFunction[] {
  const own = [...builtIns()].filter(([name]) => !name.includes('.')).map(([, { func }]) => func);
  return [...own, ...thirdPartyFunctions()];
}
