// File work that is written once, and run either at once or off the event loop.

import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { runTurns } from './reading.js';

interface Step {
  now(): unknown;
  later(): Promise<unknown>;
}

export type Steps<Result = void> = Generator<Step, Result>;

function* step<Result>(now: () => Result, later: () => Promise<Result>): Steps<Result> {
  return (yield { now, later }) as Result;
}

export function runNow<Result>(steps: Steps<Result>): Result {
  return runTurns(steps, (each) => each.now());
}

export async function runLater<Result>(steps: Steps<Result>): Promise<Result> {
  let next = steps.next();
  while (!next.done) {
    next = await next.value.later().then(
      (result) => steps.next(result),
      (error: unknown) => steps.throw(error),
    );
  }
  return next.value;
}

export function open(path: string, flags: string): Steps<number> {
  return step(
    () => fs.openSync(path, flags),
    () => promisify(fs.open)(path, flags),
  );
}

export function stat(path: string): Steps<fs.Stats> {
  return step(
    () => fs.statSync(path),
    () => fs.promises.stat(path),
  );
}

export function namesIn(folder: string): Steps<string[]> {
  return step(
    () => fs.readdirSync(folder),
    () => fs.promises.readdir(folder),
  );
}

export function flush(descriptor: number): Steps {
  return step(
    () => {
      fs.fsyncSync(descriptor);
    },
    () => promisify(fs.fsync)(descriptor),
  );
}

export function read(descriptor: number, into: Uint8Array, position: number): Steps<number> {
  return step(
    () => fs.readSync(descriptor, into, 0, into.length, position),
    async () => (await promisify(fs.read)(descriptor, into, 0, into.length, position)).bytesRead,
  );
}

function pause(milliseconds: number): Steps<unknown> {
  return step<unknown>(
    () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds),
    () => new Promise((resolve) => setTimeout(resolve, milliseconds)),
  );
}

/** All of it, from `position` or else from where the descriptor is. */
export function* write(descriptor: number, bytes: Uint8Array, position?: number): Steps {
  for (let done = 0; done < bytes.length;) {
    const call = [
      descriptor,
      bytes,
      done,
      bytes.length - done,
      position === undefined ? null : position + done,
    ] as const;
    try {
      done += yield* step(
        () => fs.writeSync(...call),
        async () => (await promisify(fs.write)(...call)).bytesWritten,
      );
    } catch (error) {
      // A pipe that Node also uses does not block, and may be full.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      yield* pause(1);
    }
  }
}
