// The verbs that have a promise form. A thread loads them when it is first asked for one.

export { concatenate } from './concatenate.js';
export { describe } from './describe.js';
export { distinct } from './distinct.js';
export { lookup } from './lookup.js';
export { mask, take } from './picking.js';
export { pivot } from './pivot.js';
export { sortBy } from './sort-by.js';
