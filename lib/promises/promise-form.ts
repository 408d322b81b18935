// Makes a function's promise form: the same arguments and the same dispatch, here, and the work on a thread.

import type { HasPromiseForm } from '../../types/promise-form.js';
import type { ArrayFunction } from '../../types/protocol.js';
import { viewOfArray } from '../args/arrays.js';
import { isPlainObject, type Options } from '../args/options.js';
import { prototypeOf } from '../args/registrations.js';
import { attribute, attributed, describe, expected, typeError } from '../base/errors.js';
import { warn } from '../base/warnings.js';
import { entryOf, type Entry } from '../dispatch/define.js';
import { enabled, isPlain } from '../dispatch/participants.js';
import { toPath } from '../files/io/paths.js';
import { checkAccess } from '../files/io/permissions.js';
import { contentsOf } from '../files/io/readers.js';
import { Categorical } from '../ndarray/categorical.js';
import { answersForKeys } from '../ndarray/key-functions.js';
import { isDate } from '../view/times.js';
import { CallMemory } from './call-memory.js';
import { errorOf, type Request } from './messages.js';
import { submit } from './pool.js';

export function toSignal(signal: unknown): AbortSignal | undefined {
  const { addEventListener, throwIfAborted } = Object(signal) as Partial<AbortSignal>;
  if (
    signal === undefined ||
    (typeof addEventListener === 'function' && typeof throwIfAborted === 'function')
  )
    return signal as AbortSignal | undefined;
  throw typeError(expected('signal', 'an AbortSignal', describe(signal)));
}

function isPath(file: unknown): boolean {
  return typeof file === 'string' || typeof (file as Partial<URL> | null | undefined)?.href === 'string';
}

/** A URL or an ArrayBuffer, as something that can be packed. */
function portableFile(file: unknown): unknown {
  if (Array.isArray(file))
    return file.map((item) => (Array.isArray(item) ? (item as unknown) : portableFile(item)));
  const { href } = (file ?? {}) as Partial<URL>;
  return typeof href === 'string' ? { href } : (contentsOf(file) ?? file);
}

/** Whether no type but our own Categorical could take the call over. Its work is as heavy as any other. */
function isForKeys(args: readonly unknown[], options: Options): boolean {
  const isKey = (value: unknown): boolean => prototypeOf(Object(value) as object) === Categorical.prototype;
  const values = [...args, ...Object.values(options)];
  const some = (test: (value: unknown) => boolean): boolean =>
    values.some((value) =>
      Array.isArray(value) && typeof value[0] === 'object' ? value.some(test) : test(value),
    );
  return (
    enabled &&
    some(isKey) &&
    !some((value) => !isKey(value) && !isPlain(value) && !isDate(value) && !isPlainObject(value))
  );
}

/** `onThisThread` is given if a Categorical is to answer the call. */
async function runOnThread(
  entry: Entry,
  args: unknown[],
  options: Options,
  signal: AbortSignal | undefined,
  answerer: Request['answerer'],
  onThisThread?: () => unknown,
): Promise<unknown> {
  const { name, args: names } = entry.definition;
  const takesFile = names[0] === 'file';
  // The thread has the same permissions, but would read relative ones from the present working folder.
  for (const file of takesFile ? [args[0]].flat().filter(isPath) : [])
    checkAccess(name.startsWith('save') ? 'Write' : 'Read', toPath(file));
  const memory = new CallMemory();
  let request: Request;
  try {
    request = memory.request(
      name,
      takesFile ? args.with(0, portableFile(args[0])) : args,
      options,
      answerer === 'verb' ? 3 : takesFile ? 2 : 1,
    );
  } catch {
    // Either the call has JS values for elements, or it is wrong, and the function itself says how.
    memory.release();
    return onThisThread ? onThisThread() : entry.run(args, options);
  }
  const out = viewOfArray(options.out, 'out');
  const reply = await submit({ ...request, answerer }, signal).finally(() => {
    memory.release();
  });
  for (const { code, message, key } of reply?.warnings ?? []) warn(code, message, key);
  // A file that has been replaced cannot be called back.
  const hasWritten = takesFile && reply && !('error' in reply) && reply.result === undefined;
  if (!hasWritten) signal?.throwIfAborted();
  if (!reply) throw new Error('ndfold: the call was stopped');
  if ('error' in reply) throw errorOf(reply);
  if (!out) return memory.unpack(reply.result, reply);
  try {
    memory.settle(out, reply);
  } catch (error) {
    throw attribute(error, name);
  }
  return options.out;
}

const METHODS = ['reduce', 'accumulate', 'reduceat', 'outer'] as const;

type Methods = (typeof METHODS)[number];
type FormOf<F> = F extends HasPromiseForm<infer Form> ? Form : never;

/** The type of a function in ndfold/promises, with its methods if it is a ufunc. */
export type PromiseForm<F> = FormOf<F> & { readonly [Method in Methods & keyof F]: FormOf<F[Method]> };

export function promiseForm<F extends object>(func: F, isVerb = false): PromiseForm<F> {
  const entry = entryOf(func);
  const allowed = new Set([...(entry.definition.options ?? []), 'signal']);
  const later = async (...args: unknown[]): Promise<unknown> => {
    // No other type or thread is to see the signal.
    const { signal: given, ...options } = entry.split(args, allowed);
    const signal = attributed(entry.definition.name, () => toSignal(given));
    signal?.throwIfAborted();
    if (isVerb) return await runOnThread(entry, args, options, signal, 'verb');
    if (answersForKeys(entry.definition.name) && isForKeys(args, options))
      return await runOnThread(entry, args, options, signal, 'key', () =>
        entry.dispatch(func as ArrayFunction, args, options),
      );
    return await entry.dispatch(func as ArrayFunction, args, options, {
      run: (plainArgs, plainOptions) => runOnThread(entry, plainArgs, plainOptions, signal, 'function'),
    });
  };
  Object.defineProperty(later, 'name', { value: entry.definition.name });
  for (const method of METHODS)
    if (method in func)
      Object.defineProperty(later, method, { value: promiseForm(Reflect.get(func, method) as object) });
  return later as unknown as PromiseForm<F>;
}
