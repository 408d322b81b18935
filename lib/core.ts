// What ndfold/promises and ndfold/stream need of the main bundle's insides. They import it as `#core`,
// since a second copy would have its own classes and its own state. It is no part of the public interface.

export { viewOfArray } from './args/arrays.js';
export { toShape } from './args/axes.js';
export { toNumericView } from './args/operands.js';
export { checkOptions, isPlainObject, namedItems, optionalDType, toCount, toFlag } from './args/options.js';
export { allocate } from './array/allocate.js';
export { copyInto } from './array/copying.js';
export { checkAttached } from './array/disposal.js';
export { DTYPE_BY_NAME, OBJECT } from './array/dtypes.js';
export { isNDArray, wrap } from './array/ndarray.js';
export { checkedSize, sameShape, View } from './array/view.js';
export { entryOf } from './dispatch/define.js';
export { attribute, describe, expected, formatShape, memoryError, typeError } from './errors.js';
export { planReplacement, toPath } from './io/files.js';
export { bytesInOrder, bytesOf, fixByteOrder } from './io/npy.js';
export { formatHeader, parseFileStart, parsePreamble, PREAMBLE_BYTES, truncated } from './io/npy-header.js';
export { contentsOf } from './io/readers.js';
export { TABLE_OPTIONS, toTableSettings } from './io/text/settings.js';
export { TableReader } from './io/text/table.js';
export { addon } from './native/addon.js';
export { watchStopFlag } from './native/interrupt.js';
export { converterOf } from './registry.js';
