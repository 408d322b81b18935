import { AssertionError } from 'node:assert';
import { inspect } from 'node:util';

import * as np from '../index.js';

import { typeError } from '../base/errors.js';
import { assertAllclose } from './assertions.js';
import { PROBES, type Probe } from './probes.js';

export interface ArrayType<T> {
  /** Makes an instance of the type from float64 data. */
  from(array: np.NDArray<'float64'>): T;
  /** Converts a result back. It is not called for a JS scalar or an NDArray. */
  to(value: T): np.ArrayInput;
  /** The functions to check, such as `'sum'` and `'add.reduce'`. By default all. */
  functions?: readonly string[] | undefined;
  /** Tolerances, as for `assertAllclose`; 1e-9 and 1e-12 by default. */
  rtol?: number | undefined;
  atol?: number | undefined;
}

export interface AsyncArrayType<T> extends Omit<ArrayType<T>, 'from' | 'to'> {
  from(array: np.NDArray<'float64'>): T | Promise<T>;
  to(value: T): np.ArrayInput | Promise<np.ArrayInput>;
}

export interface Difference {
  name: string;
  /** The first call that went wrong. */
  call: string;
  /** How its result differed from NDArray's, or what it threw. */
  reason: string;
}

export interface ConformanceReport {
  /** Every call that the type answered gave NDArray's result. */
  agree: string[];
  differ: Difference[];
  /** The type declined every call. */
  missing: string[];
  /** Calls that the type declined, of functions that it answers otherwise. */
  declined: string[];
}

function lookUp(name: string): (...args: unknown[]) => unknown {
  return name.split('.').reduce<unknown>((holder, key) => Reflect.get(holder as object, key), np) as (
    ...args: unknown[]
  ) => unknown;
}

/** Every type declined, or the type has no hook for this kind of function and could not be read. */
function wasDeclined(error: unknown): boolean {
  return /each declined$|^[\w.]+: [\w[\]]+: expected an (NDArray, a typed|array, or an object that)/.test(
    String((error as Partial<Error> | undefined)?.message),
  );
}

/** The checks, written once for both kinds of type: they yield whatever may be a promise. */
type Steps<Result> = Generator<unknown, Result>;

function* compare<T>(type: AsyncArrayType<T>, name: string, actual: unknown, expected: unknown): Steps<void> {
  if (Array.isArray(expected)) {
    if (!Array.isArray(actual) || actual.length !== expected.length)
      throw new AssertionError({ message: `the result is not a list of ${expected.length}` });
    for (const [i, item] of expected.entries()) yield* compare(type, name, actual[i], item);
    return;
  }
  const isPlain = typeof actual !== 'object' || Object.getPrototypeOf(actual) === np.NDArray.prototype;
  const converted: unknown = isPlain ? actual : yield type.to(actual as T);
  const [got, wanted] = [converted, expected].map((value) => np.asarray(value as np.ArrayInput));
  if (got.shape.join() !== wanted.shape.join())
    throw new AssertionError({
      message: `shape [${got.shape.join(', ')}] is not [${wanted.shape.join(', ')}]`,
    });
  if (!name.startsWith('empty'))
    assertAllclose(got, wanted, { rtol: type.rtol ?? 1e-9, atol: type.atol ?? 1e-12 });
}

function* tryProbe<T>(type: AsyncArrayType<T>, name: string, probe: Probe): Steps<void> {
  const arrays: np.NDArray<'float64'>[] = [];
  const expected = lookUp(name)(...probe((values) => arrays[arrays.push(np.array(values as number[])) - 1]));
  const instances: unknown[] = [];
  for (const array of arrays) instances.push(yield type.from(array.copy()));
  yield* compare(type, name, lookUp(name)(...probe(() => instances.shift())), expected);
}

function describeCall(name: string, probe: Probe): string {
  return `${name}(${probe((values) => values)
    .map((arg) => inspect(arg, { depth: 4, breakLength: Infinity, compact: true }))
    .join(', ')})`;
}

function* check<T>(type: AsyncArrayType<T>): Steps<ConformanceReport> {
  const report: ConformanceReport = { agree: [], differ: [], missing: [], declined: [] };
  for (const name of type.functions ?? PROBES.keys()) {
    const probes = PROBES.get(name);
    if (!probes) throw typeError(`checkConformance: functions: there is no check for '${name}'`);
    const declined = [];
    let difference: Difference | undefined;
    for (const probe of probes) {
      try {
        yield* tryProbe(type, name, probe);
      } catch (error) {
        if (wasDeclined(error)) declined.push(describeCall(name, probe));
        else
          difference ??= {
            name,
            call: describeCall(name, probe),
            reason: error instanceof AssertionError ? error.message : `threw ${String(error)}`,
          };
      }
    }
    if (declined.length === probes.length) {
      report.missing.push(name);
      continue;
    }
    report.declined.push(...declined);
    if (difference) report.differ.push(difference);
    else report.agree.push(name);
  }
  return report;
}

/** Calls each function on the type and on NDArray, and reports where their answers agree. */
export function checkConformance<T>(type: ArrayType<T>): ConformanceReport {
  const steps = check(type);
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

/** `checkConformance` for a lazy type, whose conversions may return promises. */
export async function checkConformanceAsync<T>(type: AsyncArrayType<T>): Promise<ConformanceReport> {
  const steps = check(type);
  let step = steps.next();
  while (!step.done)
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error: unknown) => steps.throw(error),
    );
  return step.value;
}

/** Throws an AssertionError if a function differs, or if one named in `functions` is missing. */
export function assertConformance<T>(type: ArrayType<T>): ConformanceReport {
  const report = checkConformance(type);
  const faults = report.differ.map(({ call, reason }) => `${call}: ${reason}`);
  if (type.functions || report.agree.length + faults.length === 0)
    faults.push(...report.missing.map((name) => `${name}: missing`));
  if (faults.length > 0)
    throw new AssertionError({ message: `the type does not conform:\n${faults.join('\n')}` });
  return report;
}
