// What a public function's definition holds, and the list of all that have been made.

import type { ArrayFunction, UfuncMethod } from '../../types/protocol.js';
import type { Fold } from '../folds/descriptor.js';

/** Small float64 arrays, which the conformance kit turns into the type under test. */
export interface Samples {
  /** Six values. */
  readonly vector: unknown;
  /** 3×4, like the next two. */
  readonly matrix: unknown;
  readonly other: unknown;
  /** With some NaN. */
  readonly gappy: unknown;
  /** 2×3×4. */
  readonly cube: unknown;
  /** 3×1. */
  readonly column: unknown;
  readonly of: (values: readonly unknown[]) => unknown;
}

/** The arguments of each call that the conformance kit makes. */
export type Probes = (samples: Samples) => unknown[][];

/** How a function follows from others, for types that are registered with `derive`. */
export interface Derivation {
  /** Names of functions, each of which may itself be derived. */
  readonly needs: readonly string[];
  /** It may read nothing of an array but `shapeOf` it, and its `dtype` if it has one. */
  readonly run: (...args: never[]) => unknown;
}

/** How a function is called. */
export interface CallForm {
  readonly name: string;
  /** The names of the required positional arguments. */
  readonly args: readonly string[];
  /** How many more may follow them, before the options. */
  readonly optional?: number | undefined;
  /** How many of `args` may be left off the end. */
  readonly omissible?: number | undefined;
  readonly options?: readonly string[] | undefined;
  /** The option whose bare value may stand for the options object. */
  readonly bare?: string | undefined;
}

export interface Definition extends CallForm {
  /** The arguments and options that dispatch inspects, in order; `...name` is each item of a collection, and `*` each argument. */
  readonly relevant: readonly string[];
  /** Whether NDArray has it as a method, on its first argument. */
  readonly method?: boolean | undefined;
  /** The same, for a method that types/chain-methods.ts declares. */
  readonly chains?: boolean | undefined;
  /** Whether an object with no hook has its method of this name called. */
  readonly fallsBackToMethod?: boolean | undefined;
  /** For a ufunc and its methods. The ufunc is looked up late, since it holds them. */
  readonly ufunc?: { readonly get: () => ArrayFunction; readonly method: UfuncMethod };
  /** Null for a function whose result the kit cannot compare, such as one that writes a file. */
  readonly probes: Probes | null;
  readonly derivation?: Derivation | undefined;
  /** For a function that folds many values into one. */
  readonly fold?: Fold;
}

interface BuiltIn {
  readonly func: ArrayFunction;
  readonly definition: Definition;
}

let defined = new Map<string, BuiltIn>();
let allFolds: ReadonlyMap<string, FoldDefinition> | undefined;
let loadAll: (() => readonly string[]) | undefined;

export function addBuiltIn(func: ArrayFunction, definition: Definition): void {
  defined.set(definition.name, { func, definition });
}

/** Only once its function has been loaded. */
export function definedAs(name: string): Definition | undefined {
  return defined.get(name)?.definition;
}

/** `load` defines the functions that have not been loaded yet, and gives all the names in order. */
export function setLoader(load: () => readonly string[]): void {
  loadAll = load;
}

/** Every function that dispatches, by its key in a registration's table, such as `sum` and `add.reduce`. */
export function builtIns(): ReadonlyMap<string, BuiltIn> {
  if (loadAll) {
    // The order must not depend on which functions the program happened to use first.
    const ranks = new Map(loadAll().map((name, rank) => [name, rank]));
    const rankOf = (key: string): number => ranks.get(key.split('.')[0]) ?? ranks.size;
    defined = new Map([...defined].sort(([a], [b]) => rankOf(a) - rankOf(b)));
    loadAll = undefined;
  }
  return defined;
}

export type FoldDefinition = Definition & { readonly fold: Fold };

/** The definition of each fold, by its name. */
export function folds(): ReadonlyMap<string, FoldDefinition> {
  return (allFolds ??= new Map(
    [...builtIns()].flatMap(([name, { definition }]) =>
      definition.fold ? [[name, definition as FoldDefinition]] : [],
    ),
  ));
}

/** Whether it gives one array of values, over windows and by key, from one array. */
export function foldsValues({ fold, options, args }: FoldDefinition): boolean {
  return fold.gives !== 'position' && args[0] === 'a' && options?.includes('window') === true;
}
