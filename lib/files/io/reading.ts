// A reader that is written once yields each buffer that it wants filled, and is told how many bytes came.

export interface Wanted {
  readonly into: Uint8Array;
  /** By default, where the last read ended. Only a source of known size takes one. */
  readonly position?: number | undefined;
}

export type Reading<Result> = Generator<Wanted, Result, number>;

/** A read that fails is thrown into the reader, so that it can free what it holds. */
export function runReading<Result>(
  reading: Reading<Result>,
  source: { read(into: Uint8Array, position?: number): number },
): Result {
  let next = reading.next();
  while (!next.done) {
    let count;
    try {
      count = source.read(next.value.into, next.value.position);
    } catch (error) {
      next = reading.throw(error);
      continue;
    }
    next = reading.next(count);
  }
  return next.value;
}

export async function runReadingLater<Result>(
  reading: Reading<Result>,
  source: { read(into: Uint8Array, position?: number): Promise<number> },
): Promise<Result> {
  let next = reading.next();
  while (!next.done) {
    next = await source.read(next.value.into, next.value.position).then(
      (count) => reading.next(count),
      (error: unknown) => reading.throw(error),
    );
  }
  return next.value;
}
