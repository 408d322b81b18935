// A reader that is written once yields each buffer that it wants filled, and is told how many bytes came.

export interface Wanted {
  readonly into: Uint8Array;
  /** By default, where the last read ended. Only a source of known size takes one. */
  readonly position?: number | undefined;
}

export type Reading<Result> = Generator<Wanted, Result, number>;

export function runReading<Result>(
  reading: Reading<Result>,
  source: { read(into: Uint8Array): number },
): Result {
  let next = reading.next();
  while (!next.done) next = reading.next(source.read(next.value.into));
  return next.value;
}

export async function runReadingLater<Result>(
  reading: Reading<Result>,
  source: { read(into: Uint8Array, position?: number): Promise<number> },
): Promise<Result> {
  let next = reading.next();
  while (!next.done) next = reading.next(await source.read(next.value.into, next.value.position));
  return next.value;
}
