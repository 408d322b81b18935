// Makes a function's twin: the same arguments and the same dispatch, here, and the work on a thread.

import {
  attribute,
  checkAccess,
  contentsOf,
  describe,
  entryOf,
  expected,
  toPath,
  typeError,
  viewOfArray,
  warn,
} from '#core';
import type { ArrayFunction } from '../../types/protocol.js';
import type { HasTwin } from '../../types/timing.js';
import type { Options } from '../args/options.js';
import type { Entry } from '../dispatch/define.js';
import { Lending } from './lending.js';
import { errorOf, type Request } from './messages.js';
import { submit } from './pool.js';

function toSignal(signal: unknown, name: string): AbortSignal | undefined {
  const { addEventListener, throwIfAborted } = Object(signal) as Partial<AbortSignal>;
  if (
    signal === undefined ||
    (typeof addEventListener === 'function' && typeof throwIfAborted === 'function')
  )
    return signal as AbortSignal | undefined;
  throw attribute(typeError(expected('signal', 'an AbortSignal', describe(signal))), name);
}

function isPath(file: unknown): boolean {
  return typeof file === 'string' || typeof (file as Partial<URL> | null | undefined)?.href === 'string';
}

/** A URL or an ArrayBuffer, as something that can be packed. */
function portableFile(file: unknown): unknown {
  const { href } = (file ?? {}) as Partial<URL>;
  return typeof href === 'string' ? { href } : (contentsOf(file) ?? file);
}

async function runOnThread(
  entry: Entry,
  args: unknown[],
  options: Options,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  const { name, args: names } = entry.spec;
  const takesFile = names[0] === 'file';
  // The thread has the same permissions, but would read relative ones from the present working folder.
  if (takesFile && isPath(args[0])) checkAccess(name.startsWith('load') ? 'Read' : 'Write', toPath(args[0]));
  const lending = new Lending();
  let request: Request;
  try {
    request = lending.request(
      name,
      takesFile ? args.with(0, portableFile(args[0])) : args,
      options,
      takesFile,
    );
  } catch {
    // Either the call has JS values for elements, or it is wrong, and the function itself says how.
    lending.callBack();
    return entry.run(args, options);
  }
  const out = viewOfArray(options.out, 'out');
  const reply = await submit(request, signal).finally(() => {
    lending.callBack();
  });
  for (const { code, message, key } of reply?.warnings ?? []) warn(code, message, key);
  // A file that has been replaced cannot be called back.
  const hasWritten = takesFile && reply && !('error' in reply) && reply.result === undefined;
  if (!hasWritten) signal?.throwIfAborted();
  if (!reply) throw new Error('ndfold: the call was stopped');
  if ('error' in reply) throw errorOf(reply);
  if (!out) return lending.unpack(reply.result, reply);
  try {
    lending.settle(out, reply);
  } catch (error) {
    throw attribute(error, name);
  }
  return options.out;
}

const METHODS = ['reduce', 'accumulate', 'reduceat'] as const;

type Methods = (typeof METHODS)[number];
type TwinOf<F> = F extends HasTwin<infer Twin> ? Twin : never;

/** The type of a function in ndfold/promises, with its methods if it is a ufunc. */
export type Later<F> = TwinOf<F> & { readonly [Method in Methods & keyof F]: TwinOf<F[Method]> };

export function twin<F extends object>(func: F): Later<F> {
  const entry = entryOf(func);
  const allowed = new Set([...(entry.spec.options ?? []), 'signal']);
  const later = async (...args: unknown[]): Promise<unknown> => {
    // No other type or thread is to see the signal.
    const { signal: given, ...options } = entry.split(args, allowed);
    const signal = toSignal(given, entry.spec.name);
    signal?.throwIfAborted();
    return await entry.dispatch(func as ArrayFunction, args, options, {
      run: (plainArgs, plainOptions) => runOnThread(entry, plainArgs, plainOptions, signal),
    });
  };
  Object.defineProperty(later, 'name', { value: entry.spec.name });
  for (const method of METHODS)
    if (method in func)
      Object.defineProperty(later, method, { value: twin(Reflect.get(func, method) as object) });
  return later as unknown as Later<F>;
}
