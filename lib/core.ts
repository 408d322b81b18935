// What the other bundles need of the main one's insides. They import it as `#core`, since a second copy
// would have its own classes and its own state. It is no part of the public interface.

export { viewOfArray } from './args/arrays.js';
export { isList } from './args/axes.js';
export { checkNumeric, toNumericView, toView } from './args/operands.js';
export {
  checkOptions,
  isPlainObject,
  namedItems,
  NO_OPTIONS,
  optionalDType,
  suggestion,
  toChoice,
  toCount,
  toFlag,
  toInteger,
  toLimit,
  toStrings,
  toText,
} from './args/options.js';
export { allocate } from './array/allocate.js';
export { countReceived, makeRoomToReceive } from './array/collecting.js';
export { copyInto, copyOf, reshaped } from './array/copying.js';
export { checkAttached } from './array/disposal.js';
export { BOOL, DTYPE_BY_NAME, FLOAT32, FLOAT64, Kind, OBJECT, UINT8 } from './array/dtypes.js';
export { toElement } from './array/elements.js';
export { fitsInteger, holdsExactly } from './array/exactness.js';
export { checkHeapRoom } from './array/heap.js';
export { isNDArray, wrap } from './array/ndarray.js';
export { roundToEven } from './array/printing-floats.js';
export { reverseAxes, sliceAxis } from './array/reshaping.js';
export { sliceView } from './array/slicing.js';
export { checkedSize, sameShape, View } from './array/view.js';
export { entryOf } from './dispatch/define.js';
export {
  attribute,
  describe,
  expected,
  formatShape,
  IndexError,
  OverflowError,
  typeError,
  ValueError,
} from './errors.js';
export { toDestination, writeTo } from './io/files.js';
export { absolutePath, toPath } from './io/paths.js';
export { checkAccess, hasPermissionModel } from './io/permissions.js';
export { Replacement } from './io/replacement.js';
export { runLater, write } from './io/steps.js';
export { findTarget } from './io/target.js';
export { forgetTemporary, trackTemporary } from './io/temporaries.js';
export { formatHeader, parseFileStart, parsePreamble, PREAMBLE_BYTES, truncated } from './io/npy-header.js';
export {
  bytesInOrder,
  bytesOf,
  checkExpansion,
  fixByteOrder,
  npyChunks,
  readData,
  readNpy,
} from './io/npy.js';
export { contentsOf, peek, rangeReader, withSource } from './io/readers.js';
export { TABLE_OPTIONS } from './io/text.js';
export { addon } from './native/addon.js';
export { watchStopFlag } from './native/interrupt.js';
export { join } from './ops/joining.js';
export { converterOf } from './registry.js';
export { redirectWarnings, warn } from './warnings.js';
