// The type-level counterpart of lib/view/dtypes.ts.

/** The typed array that holds each dtype. */
export interface StorageOf extends Record<TimeDType, BigInt64Array> {
  bool: Uint8Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float16: Uint16Array;
  float32: Float32Array;
  float64: Float64Array;
  object: unknown[];
}

export type DType = keyof StorageOf;
export type TimeUnit = 'Y' | 'M' | 'W' | 'D' | 'h' | 'm' | 's' | 'ms' | 'us' | 'ns';
export type DatetimeDType = `datetime64[${TimeUnit}]`;
export type TimedeltaDType = `timedelta64[${TimeUnit}]`;
export type TimeDType = DatetimeDType | TimedeltaDType;
type FineDatetimeDType = `datetime64[${'us' | 'ns'}]`;
export type NumericDType = Exclude<DType, 'object' | TimeDType>;
export type FloatDType = 'float16' | 'float32' | 'float64';
export type UnsignedDType = 'uint8' | 'uint16' | 'uint32' | 'uint64';
export type IntegerDType = Exclude<NumericDType, FloatDType | 'bool'>;

export type TypedArray = StorageOf[NumericDType] | Uint8ClampedArray;
export type Scalar = number | bigint | boolean;

type Table<Keys extends DType, Value> = Record<Keys, Value>;

/** The JS value that an element of each dtype comes out as. */
export interface ScalarOf
  extends
    Table<Exclude<NumericDType, 'bool' | 'int64' | 'uint64'>, number>,
    Table<Exclude<DatetimeDType, FineDatetimeDType>, Date | null>,
    Table<FineDatetimeDType | TimedeltaDType, bigint | null> {
  bool: boolean;
  int64: bigint;
  uint64: bigint;
  object: unknown;
}

type Unchanged<Keys extends DType> = { [D in Keys]: D };

/** The result dtype of each kind of function, by the input's dtype. */
export interface ResultRules {
  same: Unchanged<DType>;
  sum: Table<'bool' | Exclude<IntegerDType, UnsignedDType>, 'int64'> &
    Table<UnsignedDType, 'uint64'> &
    Unchanged<FloatDType | TimeDType | 'object'>;
  mean: Table<Exclude<DType, FloatDType | TimeDType>, 'float64'> & Unchanged<FloatDType | TimeDType>;
  /** Bool counts as int8. */
  counting: Unchanged<Exclude<DType, 'bool'>> & Table<'bool', 'int8'>;
  float64: Table<DType, 'float64'>;
  sqrt: Table<Exclude<Holds['float32'], 'float16'>, 'float32'> &
    Unchanged<'float16'> &
    Table<Exclude<DType, Holds['float32']>, 'float64'>;
  /** The same, for `sqrt` itself. See `Ruled`. */
  root: ResultRules['sqrt'];
  bool: Table<DType, 'bool'>;
  uint8: Table<DType, 'uint8'>;
  index: Table<DType, 'int64'>;
}
export type Rule = keyof ResultRules;

/** The dtypes that cast safely to each dtype. */
interface Holds {
  bool: 'bool';
  uint8: Holds['bool'] | 'uint8';
  int8: Holds['bool'] | 'int8';
  uint16: Holds['uint8'] | 'uint16';
  int16: Holds['int8' | 'uint8'] | 'int16';
  uint32: Holds['uint16'] | 'uint32';
  int32: Holds['int16' | 'uint16'] | 'int32';
  uint64: Holds['uint32'] | 'uint64';
  int64: Holds['int32' | 'uint32'] | 'int64';
  float16: Holds['int8' | 'uint8'] | 'float16';
  float32: Holds['int16' | 'uint16'] | 'float16' | 'float32';
  float64: NumericDType;
}

type Ladder = [
  'bool',
  'uint8',
  'int8',
  'uint16',
  'int16',
  'uint32',
  'int32',
  'uint64',
  'int64',
  'float16',
  'float32',
  'float64',
];

type FirstHolding<All, Rungs> = Rungs extends [infer Rung extends NumericDType, ...infer Rest]
  ? [All] extends [Holds[Rung]]
    ? Rung
    : FirstHolding<All, Rest>
  : 'object';

type UnitOf<D> = D extends `${string}[${infer Unit}]` ? Unit : never;
type FinestOf<Units, Rungs = ['ns', 'us', 'ms', 's', 'm', 'h', 'D', 'W', 'M', 'Y']> = Rungs extends [
  infer Rung extends TimeUnit,
  ...infer Rest,
]
  ? Rung extends Units
    ? Rung
    : FinestOf<Units, Rest>
  : never;

/** The time dtype of this kind whose unit is the finest among `Others`. */
export type TimeOf<Kind extends 'datetime64' | 'timedelta64', Others> = Extract<
  `${Kind}[${FinestOf<UnitOf<Others>> & string}]`,
  TimeDType
>;

/** NumPy's promotion: the smallest dtype that holds both. */
export type Promote<A extends DType, B extends DType> = A extends unknown
  ? B extends unknown
    ? [Extract<A | B, TimeDType>] extends [never]
      ? FirstHolding<A | B, Ladder>
      : TimeOf<Extract<A | B, DatetimeDType> extends never ? 'timedelta64' : 'datetime64', A | B>
    : never
  : never;

/** Promotion with a weak JS scalar. A `number` that is no literal may turn out whole or not. */
export type PromoteWeak<D extends DType, S> = D extends FloatDType | TimeDType | 'object'
  ? D
  : S extends boolean
    ? D
    : S extends number | bigint
      ? | (number extends S ? 'float64' : never)
        | (number extends S
            ? WithWholeNumber<D>
            : `${S}` extends `${bigint}`
              ? WithWholeNumber<D>
              : 'float64')
      : never;

type WithWholeNumber<D extends DType> = D extends 'bool' ? 'int64' : D;

type OwnStorage = Exclude<DType, 'bool' | 'float16' | TimeDType>;

export type DTypeOfStorage<T> = T extends Uint8Array | Uint8ClampedArray
  ? 'uint8'
  : { [D in OwnStorage]: T extends StorageOf[D] ? D : never }[OwnStorage];

export type Casting = 'no' | 'equiv' | 'safe' | 'same_kind' | 'unsafe';

/** A datetime dtype, or seconds if it is coarser. */
export type ClockDType<D> = D extends `datetime64[${'ms' | 'us' | 'ns'}]` ? D : 'datetime64[s]';
