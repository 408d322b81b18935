// A reader that is written once yields each buffer that it wants filled, and is told how many bytes came.

export interface Wanted {
  readonly into: Uint8Array;
  /** By default, where the last read ended. Only a source of known size takes one. */
  readonly position?: number | undefined;
}

export type Reading<Result> = Generator<Wanted, Result, number>;

/** Answers each thing that `turns` asks. A failure is thrown into it, so that it can free what it holds. */
export function runTurns<Asked, Answer, Result>(
  turns: Generator<Asked, Result, Answer>,
  answer: (asked: Asked) => Answer,
): Result {
  let next = turns.next();
  while (!next.done) {
    let given;
    try {
      given = answer(next.value);
    } catch (error) {
      next = turns.throw(error);
      continue;
    }
    next = turns.next(given);
  }
  return next.value;
}

export function runReading<Result>(
  reading: Reading<Result>,
  source: { read(into: Uint8Array, position?: number): number },
): Result {
  return runTurns(reading, ({ into, position }) => source.read(into, position));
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
