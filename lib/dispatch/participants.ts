// Which of a call's arguments take part in dispatch, and in what order they are asked.

import type { Constructor } from '../../types/protocol.js';
import { OwnClass } from '../args/brand.js';
import { prototypeOf, registrations } from '../args/registrations.js';
import { DTYPES } from '../view/dtypes.js';

export const enabled = process.env.NDFOLD_ARRAY_FUNCTION !== '0';

/** Set on NDArray's own hooks, so that each copy of ndfold knows those of the others. */
export const DEFAULT_HOOK = Symbol.for('ndfold.defaultHook');

/** Besides NDArray. */
export const PLAIN_CLASSES: ReadonlySet<unknown> = new Set([
  Buffer,
  Uint8ClampedArray,
  ...DTYPES.map((dtype) => dtype.storage),
]);

/** The quick test that spares ordinary calls the protocol. A false answer only costs time. */
export function isPlain(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  const type = value.constructor;
  return type === OwnClass || type === Float64Array || PLAIN_CLASSES.has(type);
}

/** The first argument of a class that has a hook or a registration. */
export interface Participant {
  readonly value: object;
  readonly prototype: object;
  readonly type: Constructor;
  /** False if all it has is NDArray's own hook. */
  readonly overrides: boolean;
}

export function isDefaultHook(hook: unknown): boolean {
  return typeof hook === 'function' && DEFAULT_HOOK in hook;
}

function isRegistered(prototype: object | null): boolean {
  return prototype !== null && (registrations.has(prototype) || isRegistered(prototypeOf(prototype)));
}

/** The hook belongs to the class, so one set on an instance does not count. */
export function participantOf(value: unknown, hookKey: symbol): Participant | undefined {
  const prototype = typeof value === 'object' && value !== null ? prototypeOf(value) : null;
  if (prototype === null) return undefined;
  const hook: unknown = Reflect.get(prototype, hookKey, value);
  const overrides = (hook !== undefined && !isDefaultHook(hook)) || isRegistered(prototype);
  if (!overrides && hook === undefined) return undefined;
  return { value: value as object, prototype, type: prototype.constructor as Constructor, overrides };
}

export function extendsClass(prototype: object, base: object): boolean {
  return prototype === base || Object.prototype.isPrototypeOf.call(base, prototype);
}

/** A class goes before the first listed class that it extends, and otherwise last. */
export function findParticipants(values: Iterable<unknown>, hookKey: symbol): Participant[] {
  const participants: Participant[] = [];
  const seen = new Set<object | null>();
  for (const value of values) {
    if (typeof value !== 'object' || value === null || seen.has(prototypeOf(value))) continue;
    seen.add(prototypeOf(value));
    const participant = participantOf(value, hookKey);
    if (!participant) continue;
    const base = participants.findIndex(({ prototype }) => extendsClass(participant.prototype, prototype));
    participants.splice(base < 0 ? participants.length : base, 0, participant);
  }
  return participants;
}
