// Asking the types in a call, one after another, to answer it.

import type { ArrayFunction, Constructor, UfuncMethod } from '../../types/protocol.js';
import { BRAND, isNDArray, wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { isPlainObject, namedItems, type Options } from '../args/options.js';
import { converterOf, prototypeOf, registrations, type Registration } from '../args/registrations.js';
import { attribute, className, typeError } from '../base/errors.js';
import { arrayFunction, arrayUfunc, NotImplemented, NotImplementedButCoercible } from '../base/symbols.js';
import { ownKey } from '../compute/keys/key.js';
import { derivationOf, derive } from './derivation.js';
import { extendsClass, findParticipants, isDefaultHook, type Participant } from './participants.js';

export interface Call {
  /** For messages. */
  readonly name: string;
  /** Its key in a registration's table, unless it has none. */
  readonly key: string | undefined;
  /** What a hook receives: the function, or the ufunc and its method. */
  readonly func: ArrayFunction;
  readonly method: UfuncMethod | undefined;
  readonly args: readonly unknown[];
  readonly kwargs: Options;
  readonly relevant: Iterable<unknown>;
  /** Whether `like` took part, though it is not among the options passed on. */
  readonly dropsLike?: boolean;
}

/** What `resolve` returns when only ordinary arrays take part. */
export const NOT_OVERRIDDEN = Symbol('not overridden');

/** The class and its bases, nearest first. */
function lineage(prototype: object | null): object[] {
  return prototype === null ? [] : [prototype, ...lineage(prototypeOf(prototype))];
}

/** `accepts` looks at the types that take part, so lists, typed arrays and scalars always pass. */
function accepts(
  { accepts: others }: Registration,
  owner: object,
  participants: readonly Participant[],
): boolean {
  const isAccepted = ({ prototype, value, overrides }: Participant): boolean =>
    [owner, ...(others ?? []).map((type) => type.prototype as object)].some(
      (base) =>
        extendsClass(prototype, base) || (!overrides && isNDArray(value) && Object.hasOwn(base, BRAND)),
    );
  return others === undefined || participants.every(isAccepted);
}

function canDerive(key: string, has: (key: string) => boolean): boolean {
  return derivationOf(key)?.needs.every((need) => has(need) || canDerive(need, has)) ?? false;
}

function ask(
  participant: Participant,
  call: Call,
  participants: readonly Participant[],
  types: readonly Constructor[],
): unknown {
  const { func, method, args, kwargs, key } = call;
  const hookKey = method ? arrayUfunc : arrayFunction;
  const callHook = (hook: unknown): unknown => {
    if (typeof hook !== 'function')
      throw typeError(
        `${call.name}: ${className(participant.value)} has opted out: its hook is not a function`,
      );
    return hook.call(participant.value, func, method ?? types, args, kwargs);
  };

  // The nearest class with an answer of its own gives it, from its table or else from its hook.
  const owners = lineage(participant.prototype);
  const usable: Registration[] = [];
  const hook: unknown = Reflect.get(participant.prototype, hookKey, participant.value);
  const hasOwnHook = hook !== undefined && !isDefaultHook(hook);
  for (const owner of owners) {
    const registration = registrations.get(owner);
    if (registration) {
      if (!accepts(registration, owner, participants)) return NotImplemented;
      usable.push(registration);
      const implementation = key === undefined ? undefined : registration.table.get(key);
      if (implementation) return implementation(...args, kwargs);
    }
    if (hasOwnHook && Object.hasOwn(owner, hookKey)) {
      const result = callHook(hook);
      if (result !== NotImplemented) return result;
      break;
    }
  }

  // What a hook supports cannot be known beforehand, so it is taken to have the whole base set.
  const hasHooks = [arrayFunction, arrayUfunc].some(
    (symbol) => symbol in participant.prototype && !isDefaultHook(Reflect.get(participant.prototype, symbol)),
  );
  const has = (need: string): boolean => hasHooks || usable.some(({ table }) => table.has(need));
  // No derivation knows these two.
  const isGrouped = kwargs.by !== undefined || kwargs.window !== undefined;
  if (key !== undefined && !isGrouped && usable.some(({ derive }) => derive) && canDerive(key, has)) {
    return derive(key, [...args, kwargs]);
  }
  if (usable.some(({ coercible }) => coercible)) return NotImplementedButCoercible;
  return isDefaultHook(hook) ? callHook(hook) : NotImplemented;
}

/** The call's arguments, with each one of the given classes converted to an NDArray. */
function coerce(call: Call, coercible: readonly Participant[]): [args: unknown[], kwargs: Options] {
  const isCoercible = (value: unknown): value is object =>
    typeof value === 'object' &&
    value !== null &&
    coercible.some(({ prototype }) => prototype === prototypeOf(value));
  const converted = new Set<object | null>();
  const convert = (value: unknown): unknown => {
    if (!isCoercible(value)) return value;
    const converter = converterOf(value);
    if (!converter && !isNDArray(value)) {
      throw typeError(
        `${className(value)} answered NotImplementedButCoercible, but has no np.toNDArray hook`,
      );
    }
    converted.add(prototypeOf(value));
    return wrap(toView(converter ? converter(value) : value, `the conversion of ${className(value)}`));
  };
  const convertItems = (value: unknown): unknown => {
    if (isCoercible(value)) return convert(value);
    if (Array.isArray(value)) return value.map(convert);
    const named = namedItems(value);
    if (!named?.some(([, item]) => isCoercible(item))) return value;
    const items = new Map(named.map(([name, item]) => [name, convert(item)]));
    return isPlainObject(value) ? Object.fromEntries(items) : items;
  };
  try {
    const { out } = call.kwargs;
    if (isCoercible(out))
      throw typeError(`out: ${className(out)} cannot be converted, as the result would go to the copy`);
    const args = call.args.map(convertItems);
    const kwargs = Object.fromEntries(
      Object.entries(call.kwargs).map(([name, value]) => [name, convertItems(value)]),
    );
    // Only a dispatcher of another library can name an argument that lies deeper than these.
    if (converted.size === 0 && !call.dropsLike)
      throw typeError(`cannot reach the ${className(coercible[0].value)} to convert it`);
    return [args, kwargs];
  } catch (error) {
    throw attribute(error, call.name);
  }
}

/** `again` repeats the call once coercible arguments have been converted. */
export function resolve(call: Call, again: (args: unknown[], kwargs: Options) => unknown): unknown {
  const participants = findParticipants(call.relevant, call.method ? arrayUfunc : arrayFunction);
  if (!participants.some(({ overrides }) => overrides)) return NOT_OVERRIDDEN;
  const types = Object.freeze(participants.map(({ type }) => type));
  const coercible = [];
  for (const participant of participants) {
    const result = ask(participant, call, participants, types);
    if (result === NotImplementedButCoercible) coercible.push(participant);
    else if (result !== NotImplemented) return result;
  }
  if (coercible.length > 0) return again(...coerce(call, coercible));
  // Most often it is a column of numbers that a stray word has made text.
  const hint = participants.some(({ value }) => ownKey(value))
    ? '. A Categorical holds keys; to read its column as numbers, give loadColumns its dtype in columns'
    : '';
  throw typeError(
    `${call.name}: no implementation for the types ${participants.map(({ value }) => className(value)).join(', ')}: each declined${hint}`,
  );
}
