import { Writable } from 'node:stream';
import { withShortLivedResults } from '../memory/collecting.js';

/** Node's default of 16 objects would hold 16 batches at every step of a pipeline. */
export const BATCHES_HELD = 1;

export function writableFor(take: (batch: unknown) => unknown): Writable {
  return new Writable({
    objectMode: true,
    highWaterMark: BATCHES_HELD,
    write(batch: unknown, _, done) {
      try {
        withShortLivedResults(() => take(batch));
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    },
  });
}
