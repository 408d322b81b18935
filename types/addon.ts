// The addon's interface. native/binding/call_reader.h describes a message; each function's comment
// lists the numbers that open its message, then its arrays. `?` marks an array that may be absent.

import type { TypedArray } from './dtypes.js';
import type { TextFunctions } from './text.js';

export type ReduceOp =
  | 'sum'
  | 'prod'
  | 'min'
  | 'max'
  | 'nanmin'
  | 'nanmax'
  | 'argmin'
  | 'argmax'
  | 'nanargmin'
  | 'nanargmax'
  | 'any'
  | 'all'
  | 'countNonzero'
  | 'countNumbers'
  | 'checkedSum'
  | 'exactSum';

export type ExtremeOp = 'min' | 'max' | 'nanmin' | 'nanmax';

export type ScanOp = 'sum' | 'prod' | 'min' | 'max' | 'any' | 'all' | 'checkedSum' | 'compensatedSum';

export type MapOp =
  | 'copy'
  | 'select'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'minimum'
  | 'maximum'
  | 'negative'
  | 'abs'
  | 'sqrt'
  | 'equal'
  | 'notEqual'
  | 'less'
  | 'lessEqual'
  | 'logicalAnd'
  | 'logicalOr'
  | 'logicalNot'
  | 'isnan'
  | 'isfinite'
  | 'addConstant'
  | 'subtractConstant'
  | 'subtractFromConstant'
  | 'multiplyByConstant'
  | 'replaceNan'
  | 'square'
  | 'reciprocal'
  | 'sign'
  | 'signbit'
  | 'copysign'
  | 'clip'
  | 'fmin'
  | 'fmax'
  | 'isinf'
  | 'floor'
  | 'ceil'
  | 'trunc'
  | 'rint'
  | 'roundToFraction'
  | 'roundToMultiple'
  | 'floorDivide'
  | 'remainder'
  | 'fmod'
  | 'logicalXor'
  | 'bitwiseAnd'
  | 'bitwiseOr'
  | 'bitwiseXor'
  | 'invert'
  | 'leftShift'
  | 'rightShift'
  | 'exp'
  | 'exp2'
  | 'expm1'
  | 'log'
  | 'log2'
  | 'log10'
  | 'log1p'
  | 'logaddexp'
  | 'power'
  | 'cbrt'
  | 'hypot'
  | 'positive'
  | 'gcd'
  | 'lcm'
  | 'bitwiseCount'
  | 'nextafter'
  | 'arcsinh'
  | 'arccosh'
  | 'arctanh'
  | 'castChecked'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'arcsin'
  | 'arccos'
  | 'arctan'
  | 'arctan2'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'deg2rad'
  | 'rad2deg';

/** Each takes the arguments of the C++ function of its name, which native/binding/routines.cc leads to. */
export type RoutineName =
  | 'sort'
  | 'argsort'
  | 'quantile'
  | 'quantileWindows'
  | 'boundKeys'
  | 'rangeOfKeys'
  | 'rankKeys'
  | 'factorize'
  | 'foldByKey'
  | 'foldWindows'
  | 'startStates'
  | 'accumulate'
  | 'absorbStates'
  | 'mergeStates'
  | 'findCells'
  | 'joinCells'
  | 'quantileOfCells'
  | 'groupTails'
  | 'layOutTails'
  | 'keepTails'
  | 'packTails'
  | 'finishStates'
  | 'countDistinct'
  | 'countDistinctWindows'
  | 'topByKey'
  | 'takeKeys'
  | 'interpolateGaps'
  | 'scanByKey'
  | 'weighByAge'
  | 'fillGaps'
  | 'shiftByKey'
  | 'rank'
  | 'scatter'
  | 'accumulateRows'
  | 'shuffle'
  | 'fillExponential'
  | 'fillDistinct'
  | 'findMembers'
  | 'findLatest'
  | 'vecdot'
  | 'matmul'
  | 'interpolate'
  | 'calendar'
  | 'recode'
  | 'findEnds'
  | 'partitionOrder'
  | 'rankTexts'
  | 'matchTexts'
  | 'packTexts'
  | 'decodeCodePage'
  | 'decodeUtf16';

/** Returns false where the data has no answer: an overflow, an index out of range, only NaN. */
export type Computation<Result = boolean> = (
  message: Float64Array,
  ...arrays: (TypedArray | undefined)[]
) => Result;

export interface Addon extends Readonly<Record<RoutineName, Computation<number>>> {
  /** native/binding/chains.cc describes these five. */
  readonly evaluateChain: Computation;
  readonly reduceChain: Computation;
  readonly foldChainByKey: Computation;
  readonly foldChainWindows: Computation;
  readonly accumulateChain: Computation;
  /** op, work, skipsNan, axes; out, values, mask?, center?, initial? */
  readonly reduce: Computation;
  /** op, work, axis; out, values, starts */
  readonly reduceAt: Computation;
  /** op, work, skipsNan, dryRun, hasAxis, axis (if so); out, values */
  readonly scan: Computation;
  /** op, work, secondWork; out, mask?, a, b?, c? */
  readonly map: Computation;
  /** axis; out, array, positions, values */
  readonly insert: Computation;
  /** axis; out, array, positions */
  readonly remove: Computation;
  /** axis; out, a, b?, c?, d? */
  readonly joinRows: Computation;
  /** flags, positions */
  readonly mark: Computation;
  /** axis, mode; out, array, indices */
  readonly take: Computation;
  /** right; out, sorted, needles */
  readonly searchSorted: Computation;
  /** out, values */
  readonly nonzero: Computation;
  /** out, values, edges?, weights? */
  readonly tally: Computation;
  /** out */
  readonly ramp: Computation;
  /** out */
  readonly rampByStep: Computation;
  /** isList; state, key */
  readonly seedRandom: Computation;
  /** out, state */
  readonly fillUniform: Computation;
  /** out, state */
  readonly fillNormal: Computation;
  /** out, state, spans */
  readonly fillIntegers: Computation;
  /** a, b. Returns whether they may overlap. */
  readonly overlaps: Computation;
  /** willFill; array */
  readonly prepareMemory: Computation;

  /** For keys of `width` columns. */
  newKeyTable(width: number, seed: number): object;
  /** adds, numbers, how many columns, each column. The table comes last. Gives how many keys it has now. */
  readonly numberKeys: Computation<number>;
  /** words. The table comes last. */
  readonly copyKeys: Computation<void>;
  /** adds, numbers, codes, bytes, bounds, the list's numbers so far or none. The table comes last. Gives how many texts it has now. */
  readonly numberTexts: Computation<number>;
  /** bytes?, bounds?. The table comes last. Gives how many bytes its texts have. */
  readonly copyTexts: Computation<number>;
  /** Frees its memory at once. */
  emptyKeyTable(table: object): void;

  textFunctions(): TextFunctions;
  /** A function for calls on short runs, which reads its own `message`, and leaves the outcome there. */
  newShortCaller(): ((...storages: (object | undefined)[]) => void) & { readonly message: Int32Array };

  /** Whether this host can have buffers over the addon's memory. */
  readonly takesOurMemory: boolean;
  /** Memory from the page pool, or undefined if it is too large or there is no pool. What follows `cachedBytes` is best streamed. */
  pooledBuffer(bytes: number, flags: number, cachedBytes: number): ArrayBuffer | undefined;
  /** The number of a buffer that is followed, and 0 for any other. */
  serialOf(buffer: ArrayBuffer): number;
  /** How much of it V8 does not count, or -1 once it has been freed. */
  uncountedBytes(serial: number): number;
  /** Adds to V8's count of the memory that this thread's objects hold. */
  adjustCount(bytes: number): void;
  countedResultBytes(): number;
  /** A buffer that starts with its number, or undefined if slabs have used their share of the spare limit. */
  newSlab(bytes: number): ArrayBuffer | undefined;
  resultBytes(): number;
  pooledBytes(): number;
  spareLimit(): number;
  setSpareLimit(bytes: number): void;
  /** Keeps what is freed from now on for blocks of this many bytes in all. */
  expectTake(bytes: number): void;
  /** The same for a take that follows at once. */
  prepareTake(bytes: number): void;
  /**
   * Calls `collector`, and at once takes back the memory of this thread's buffers that it has found dead. Gives the
   * bytes of those that have grown old.
   */
  collectYoung(collector: () => void): number;
  /** For a buffer that is about to be sent to another thread. */
  handOver(buffer: ArrayBuffer): void;
  /** For the buffer that arrives there. */
  takeOver(buffer: ArrayBuffer): void;
  /** A buffer over the start of this one's memory, which is detached. Undefined where the host cannot do that. */
  shortenBuffer(buffer: ArrayBuffer, bytes: number): ArrayBuffer | undefined;
  /** Fills `into` from a position in a file, on all threads. False, for any reason, if it could not. */
  readFileAt(descriptor: number, into: Uint8Array, position: number, onlyCached?: number): boolean;
  /** A handle for the memory of a fixed-length buffer, or undefined if this host cannot share it. */
  shareBuffer(buffer: ArrayBuffer): number | undefined;
  /** On any thread: uses the handle up, for a new buffer over that memory. */
  openShared(handle: number): ArrayBuffer;
  /** Uses the handle up, unless it has been. */
  cancelShare(handle: number): void;
  /** Lets go of a buffer's memory now, rather than at a collection. */
  detach(buffer: ArrayBuffer): void;
  /** This thread's calls throw while the flag, which is in shared memory, is not zero, or once it is told to end. */
  watchStopFlag(flag: Int32Array): void;

  readonly reduceOps: Readonly<Record<ReduceOp, number>>;
  readonly scanOps: Readonly<Record<ScanOp, number>>;
  /** The native folds in order, between commas: each one's name, and then the numbers of a Kernel in lib/folds/drivers.ts. */
  readonly folds: string;
  readonly mapOps: Readonly<Record<MapOp, number>>;
  readonly twisterWords: number;
  readonly pcgWords: number;
  readonly mostJoinedParts: number;

  readonly availableIsas: readonly string[];
  readonly maxThreads: number;
  getIsa(): string;
  /** False if this CPU lacks it. */
  setIsa(name: string): boolean;
  /** 0 until some thread of the process has set it. */
  getThreads(): number;
  setThreads(threads: number): void;
}
