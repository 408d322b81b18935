export { assertAllclose, assertArrayEqual, type CloseOptions, type EqualOptions } from './assertions.js';
export {
  assertConformance,
  checkConformance,
  type ArrayType,
  type ConformanceReport,
  type Difference,
} from './conformance.js';
