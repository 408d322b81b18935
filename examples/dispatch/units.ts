export class UnitError extends Error {
  override readonly name = 'UnitError';
}

/** So many metres^length × seconds^time. */
export interface Unit {
  readonly name: string;
  readonly scale: number;
  readonly length: number;
  readonly time: number;
}

export const ONE: Unit = { name: '1', scale: 1, length: 0, time: 0 };
export const METRE: Unit = { name: 'm', scale: 1, length: 1, time: 0 };
export const KILOMETRE: Unit = { ...METRE, name: 'km', scale: 1000 };
export const SECOND: Unit = { name: 's', scale: 1, length: 0, time: 1 };

/** a × b^power. */
export function combine(a: Unit, b: Unit, power: number): Unit {
  if (b === ONE) return a;
  const factor = power === 1 ? b.name : `(${b.name})^${power}`;
  const name = a === ONE ? factor : `${a.name}·${factor}`;
  return {
    name,
    scale: a.scale * b.scale ** power,
    length: a.length + b.length * power,
    time: a.time + b.time * power,
  };
}

/** What to multiply by to go from one unit to another. */
export function conversion(from: Unit, to: Unit): number {
  if (from.length !== to.length || from.time !== to.time)
    throw new UnitError(`cannot convert ${from.name} to ${to.name}`);
  return from.scale / to.scale;
}
