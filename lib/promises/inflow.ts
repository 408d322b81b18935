// A stream or an async iterable, as `aggregate` takes it in: of bytes or of records, as its first item shows.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { piecesOf, streamInput, type Input, type Pieces } from '../files/io/async-input.js';
import { contentsOf } from '../files/io/readers.js';

/** Enough for all threads to share. */
const CHUNK_BYTES = 2 ** 20;
const [LONGEST_TURN_MS, LONGEST_WAIT_MS] = [4, 100];

export class Inflow {
  private readonly pieces: Pieces;
  private first: Awaited<ReturnType<Pieces['next']>> | undefined;
  private input: Input | undefined;
  private ahead: Promise<Uint8Array> | undefined;
  private hasEnded = false;
  private stopWaiting: (() => void) | undefined;
  private readonly onAbort = (): void => this.stopWaiting?.();

  constructor(
    source: AsyncIterable<unknown>,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.pieces = piecesOf(source);
    signal?.addEventListener('abort', this.onAbort);
  }

  async hasBytes(): Promise<boolean> {
    const { value } = (this.first = await this.next());
    return typeof value === 'string' || contentsOf(value) !== undefined;
  }

  /** Only after `hasBytes`. */
  get isEmpty(): boolean {
    return this.first?.done === true;
  }

  /** A source that has stalled is not waited for once the signal has fired. */
  async next(): ReturnType<Pieces['next']> {
    const { first, signal } = this;
    this.first = undefined;
    signal?.throwIfAborted();
    const item =
      first ??
      (await new Promise<Awaited<ReturnType<Pieces['next']>>>((resolve, reject) => {
        this.stopWaiting = () => {
          resolve({ done: false });
        };
        this.pieces.next().then(resolve, reject);
      }));
    signal?.throwIfAborted();
    this.hasEnded ||= item.done === true;
    return item;
  }

  /** None at the end. The next chunk is fetched while this one is worked on, and no more than that. */
  async bytes(): Promise<Uint8Array> {
    const chunk = await (this.ahead ?? this.fill());
    this.ahead = chunk.length > 0 ? this.fill() : undefined;
    this.ahead?.catch(() => undefined);
    return chunk;
  }

  close(): void {
    this.signal?.removeEventListener('abort', this.onAbort);
    if (!this.hasEnded) this.pieces.cancel();
    this.hasEnded = true;
  }

  private async fill(): Promise<Uint8Array> {
    const input = (this.input ??= streamInput({ next: () => this.next(), cancel: () => undefined }));
    const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
    let size = await input.readSome(chunk);
    const start = performance.now();
    for (
      let [count, turn] = [size, start];
      count > 0 && size < chunk.length && !this.hasEnded;
      size += count
    ) {
      const now = performance.now();
      if (now - start > LONGEST_WAIT_MS) break;
      // Promises alone would never let a timer or a socket run.
      if (now - turn > LONGEST_TURN_MS) turn = await nextTurn().then(() => performance.now());
      count = await input.readSome(chunk.subarray(size));
    }
    return chunk.subarray(0, size);
  }
}
