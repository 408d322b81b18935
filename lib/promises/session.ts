// A session of `aggregate` on one of the pool's threads. Between its steps the thread is free for other calls.

import type { Options } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { warn } from '../base/warnings.js';
import type { Step } from '../table/wire.js';
import { CallMemory } from './call-memory.js';
import { errorOf } from './messages.js';
import { Unsendable } from './packing.js';
import { Lease, submit } from './pool.js';

let opened = 0;

export class RemoteSession {
  private readonly number = ++opened;
  private readonly lease = new Lease();
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** One at a time. */
  step(step: Step, options: Options = {}): Promise<unknown> {
    const result = this.send(step, options, this.signal);
    this.last = result.catch(() => undefined);
    return result;
  }

  /** Frees all that the thread holds for it, once the step under way has ended. */
  async close(): Promise<void> {
    await this.last;
    if (this.lease.isHeld) await this.send(['close'], {}, undefined).catch(() => undefined);
    this.lease.release();
  }

  private async send(step: Step, options: Options, signal: AbortSignal | undefined): Promise<unknown> {
    signal?.throwIfAborted();
    const memory = new CallMemory();
    let reply;
    try {
      reply = await submit(
        { ...memory.request('aggregate', step, options, 2), session: this.number },
        signal,
        this.lease,
      );
    } catch (error) {
      throw error instanceof Unsendable
        ? typeError('an option or a file is not a value that it may be')
        : error;
    } finally {
      memory.release();
    }
    for (const { code, message, key } of reply?.warnings ?? []) warn(code, message, key);
    signal?.throwIfAborted();
    if (!reply) throw new Error('ndfold: the call was stopped');
    if ('error' in reply) throw errorOf(reply);
    return memory.unpack(reply.result, reply);
  }
}
