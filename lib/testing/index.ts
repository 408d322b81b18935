export {
  assertAllclose,
  assertArrayEqual,
  type CloseOptions,
  type EqualOptions,
  type ExactOptions,
} from './assertions.js';
export {
  assertConformance,
  checkConformance,
  checkConformanceAsync,
  type AsyncArrayType,
  type ArrayType,
  type ConformanceReport,
  type Difference,
} from './conformance.js';
