// The methods that let elementwise work read from left to right.

import type { ArrayInput, Chosen, CommonDType, NoOptions, Only, OrOut, Out } from './arrays.js';
import type { NDArray } from './classes.js';
import type { DType, ResultRules, Rule, TimeDType } from './dtypes.js';
import type { Combined, Product, WithText } from './functions.js';
import type { Optional, OutOption, UfuncOptions } from './options.js';

type UnaryMethod<R extends Rule> = <D extends DType, const O extends UfuncOptions = NoOptions>(
  this: NDArray<D>,
  options?: Only<O, UfuncOptions> & UfuncOptions,
) => OrOut<O, NDArray<Chosen<O, ResultRules[R][D]>>>;

interface BinaryMethod<Name, R extends Rule> {
  <D extends TimeDType>(
    this: NDArray<D>,
    other: string,
    options?: UfuncOptions,
  ): NDArray<WithText<Name, R, D>>;
  <D extends DType, B extends ArrayInput, const O extends UfuncOptions = NoOptions>(
    this: NDArray<D>,
    other: B,
    options?: Only<O, UfuncOptions> & UfuncOptions,
  ): OrOut<O, NDArray<Chosen<O, Combined<Name, R, NDArray<D>, B>>>>;
}

export type Bounded<D extends DType, Bound> = Bound extends null | undefined
  ? D
  : CommonDType<NDArray<D>, Bound>;

export interface ChainMethods {
  /** `np.bitwiseAnd` of this array and another. */
  bitwiseAnd: BinaryMethod<'bitwiseAnd', 'same'>;
  /** `np.bitwiseOr` of this array and another. */
  bitwiseOr: BinaryMethod<'bitwiseOr', 'same'>;
  /** `np.bitwiseXor` of this array and another. */
  bitwiseXor: BinaryMethod<'bitwiseXor', 'same'>;
  /** `np.equal` of this array and another. */
  equal: BinaryMethod<'equal', 'bool'>;
  /** `np.greater` of this array and another. */
  greater: BinaryMethod<'greater', 'bool'>;
  /** `np.greaterEqual` of this array and another. */
  greaterEqual: BinaryMethod<'greaterEqual', 'bool'>;
  /** `np.invert` of this array. */
  invert: UnaryMethod<'same'>;
  /** `np.isfinite` of this array. */
  isfinite: UnaryMethod<'bool'>;
  /** `np.isinf` of this array. */
  isinf: UnaryMethod<'bool'>;
  /** `np.isnan` of this array. */
  isnan: UnaryMethod<'bool'>;
  /** `np.leftShift` of this array and another. */
  leftShift: BinaryMethod<'leftShift', 'counting'>;
  /** `np.less` of this array and another. */
  less: BinaryMethod<'less', 'bool'>;
  /** `np.lessEqual` of this array and another. */
  lessEqual: BinaryMethod<'lessEqual', 'bool'>;
  /** `np.logicalAnd` of this array and another. */
  logicalAnd: BinaryMethod<'logicalAnd', 'bool'>;
  /** `np.logicalNot` of this array. */
  logicalNot: UnaryMethod<'bool'>;
  /** `np.logicalOr` of this array and another. */
  logicalOr: BinaryMethod<'logicalOr', 'bool'>;
  /** `np.logicalXor` of this array and another. */
  logicalXor: BinaryMethod<'logicalXor', 'bool'>;
  /** `np.notEqual` of this array and another. */
  notEqual: BinaryMethod<'notEqual', 'bool'>;
  /** `np.rightShift` of this array and another. */
  rightShift: BinaryMethod<'rightShift', 'counting'>;
  /** `np.signbit` of this array. */
  signbit: UnaryMethod<'bool'>;
  /** `np.abs` of this array. */
  abs: UnaryMethod<'same'>;
  /** `np.absolute` of this array. */
  absolute: UnaryMethod<'same'>;
  /** `np.add` of this array and another. */
  add: BinaryMethod<'add', 'same'>;
  /** `np.arccos` of this array. */
  arccos: UnaryMethod<'sqrt'>;
  /** `np.arcsin` of this array. */
  arcsin: UnaryMethod<'sqrt'>;
  /** `np.arctan` of this array. */
  arctan: UnaryMethod<'sqrt'>;
  /** `np.arctan2` of this array and another. */
  arctan2: BinaryMethod<'arctan2', 'sqrt'>;
  /** `np.cbrt` of this array. */
  cbrt: UnaryMethod<'sqrt'>;
  /** `np.ceil` of this array. */
  ceil: UnaryMethod<'same'>;
  /** `np.copysign` of this array and another. */
  copysign: BinaryMethod<'copysign', 'sqrt'>;
  /** `np.cos` of this array. */
  cos: UnaryMethod<'sqrt'>;
  /** `np.cosh` of this array. */
  cosh: UnaryMethod<'sqrt'>;
  /** `np.deg2rad` of this array. */
  deg2rad: UnaryMethod<'sqrt'>;
  /** `np.divide` of this array and another. */
  divide: BinaryMethod<'divide', 'mean'>;
  /** `np.exp` of this array. */
  exp: UnaryMethod<'sqrt'>;
  /** `np.exp2` of this array. */
  exp2: UnaryMethod<'sqrt'>;
  /** `np.expm1` of this array. */
  expm1: UnaryMethod<'sqrt'>;
  /** `np.floor` of this array. */
  floor: UnaryMethod<'same'>;
  /** `np.floorDivide` of this array and another. */
  floorDivide: BinaryMethod<'floorDivide', 'counting'>;
  /** `np.fmax` of this array and another. */
  fmax: BinaryMethod<'fmax', 'same'>;
  /** `np.fmin` of this array and another. */
  fmin: BinaryMethod<'fmin', 'same'>;
  /** `np.fmod` of this array and another. */
  fmod: BinaryMethod<'fmod', 'counting'>;
  /** `np.hypot` of this array and another. */
  hypot: BinaryMethod<'hypot', 'sqrt'>;
  /** `np.log` of this array. */
  log: UnaryMethod<'sqrt'>;
  /** `np.log10` of this array. */
  log10: UnaryMethod<'sqrt'>;
  /** `np.log1p` of this array. */
  log1p: UnaryMethod<'sqrt'>;
  /** `np.log2` of this array. */
  log2: UnaryMethod<'sqrt'>;
  /** `np.logaddexp` of this array and another. */
  logaddexp: BinaryMethod<'logaddexp', 'sqrt'>;
  /** `np.maximum` of this array and another. */
  maximum: BinaryMethod<'maximum', 'same'>;
  /** `np.minimum` of this array and another. */
  minimum: BinaryMethod<'minimum', 'same'>;
  /** `np.mod` of this array and another. */
  mod: BinaryMethod<'mod', 'counting'>;
  /** `np.multiply` of this array and another. */
  multiply: BinaryMethod<'multiply', 'same'>;
  /** `np.negative` of this array. */
  negative: UnaryMethod<'same'>;
  /** `np.power` of this array and another. */
  power: BinaryMethod<'power', 'counting'>;
  /** `np.rad2deg` of this array. */
  rad2deg: UnaryMethod<'sqrt'>;
  /** `np.reciprocal` of this array. */
  reciprocal: UnaryMethod<'counting'>;
  /** `np.remainder` of this array and another. */
  remainder: BinaryMethod<'remainder', 'counting'>;
  /** `np.rint` of this array. */
  rint: UnaryMethod<'sqrt'>;
  /** `np.sign` of this array. */
  sign: UnaryMethod<'same'>;
  /** `np.sin` of this array. */
  sin: UnaryMethod<'sqrt'>;
  /** `np.sinh` of this array. */
  sinh: UnaryMethod<'sqrt'>;
  /** `np.sqrt` of this array. */
  sqrt: UnaryMethod<'root'>;
  /** `np.square` of this array. */
  square: UnaryMethod<'counting'>;
  /** `np.subtract` of this array and another. */
  subtract: BinaryMethod<'subtract', 'same'>;
  /** `np.tan` of this array. */
  tan: UnaryMethod<'sqrt'>;
  /** `np.tanh` of this array. */
  tanh: UnaryMethod<'sqrt'>;
  /** `np.trunc` of this array. */
  trunc: UnaryMethod<'same'>;
  /** `np.positive` of this array. */
  positive: UnaryMethod<'same'>;
  /** `np.fabs` of this array. */
  fabs: UnaryMethod<'sqrt'>;
  /** `np.degrees` of this array. */
  degrees: UnaryMethod<'sqrt'>;
  /** `np.radians` of this array. */
  radians: UnaryMethod<'sqrt'>;
  /** `np.arcsinh` of this array. */
  arcsinh: UnaryMethod<'sqrt'>;
  /** `np.arccosh` of this array. */
  arccosh: UnaryMethod<'sqrt'>;
  /** `np.arctanh` of this array. */
  arctanh: UnaryMethod<'sqrt'>;
  /** `np.nextafter` of this array and another. */
  nextafter: BinaryMethod<'nextafter', 'sqrt'>;
  /** `np.gcd` of this array and another. */
  gcd: BinaryMethod<'gcd', 'same'>;
  /** `np.lcm` of this array and another. */
  lcm: BinaryMethod<'lcm', 'same'>;
  /** `np.bitwiseCount` of this array. */
  bitwiseCount: UnaryMethod<'uint8'>;
  /** `np.clip` of this array. */
  clip: <D extends DType, L extends ArrayInput | null = null, H extends ArrayInput | null = null>(
    this: NDArray<D>,
    min?: L,
    max?: H,
    options?: OutOption,
  ) => NDArray<Bounded<Bounded<D, L>, H>>;
  /** `np.round` of this array. */
  round: <D extends DType>(
    this: NDArray<D>,
    decimals?: number | Optional<{ decimals: number; out: Out }>,
  ) => NDArray<D>;
  /** `np.dot` of this array and another. */
  dot: <D extends DType, B extends ArrayInput>(
    this: NDArray<D>,
    b: B,
    options?: OutOption,
  ) => Product<NDArray<D>, B>;
}
