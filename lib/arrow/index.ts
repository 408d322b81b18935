// Apache Arrow interchange, on ndfold's public interface alone.

import './peer.js';

export { fromArrow, type FromArrowOptions } from './from-arrow.js';
export { columnsFromArrow } from './keys.js';
export { registerArrow } from './register.js';
export { toArrow, type ToArrowOptions } from './to-arrow.js';
export type { ArrowTypeOf, DTypeOfArrow } from './types.js';
