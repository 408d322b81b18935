// The sessions that a thread of ndfold/promises holds between their steps. It loads this on first use, and so does a worker.

import type { Options } from '../args/options.js';
import type { Wanted } from '../files/io/reading.js';
import { Session, type Choice } from './session.js';
import { specFromJSON, type SavedSpec } from './spec.js';
import { Spreading } from './spread/caller.js';
import { fromSent, toSent, type Opening, type Read, type Spread, type Step } from './wire.js';

export { runTableTask } from './spread/worker.js';

export class HeldSession {
  private readonly session: Session;
  private spreading: Spreading | undefined;
  /** What a stream has yet to fill, and its bytes that are left. Undefined if it has to be asked for more. */
  private wanted: Wanted | undefined;
  private bytes: Uint8Array | undefined;

  constructor([, spec, origin, derives]: Opening, options: Options) {
    const source = typeof origin === 'object' ? { source: origin[0] } : origin;
    this.session = new Session(specFromJSON(JSON.parse(spec) as SavedSpec), source, options, derives);
  }

  /** The step's arrays last only until it ends. */
  run(step: Exclude<Step, Opening>): unknown {
    const { session } = this;
    switch (step[0]) {
      case 'add':
        session.add(fromSent(step[1]));
        return undefined;
      case 'read': {
        const [, milliseconds, added, choice, bytes] = step;
        if (added) session.add(fromSent(added));
        if (choice !== undefined) session.restart({ names: undefined, ...(JSON.parse(choice) as Choice) });
        this.bytes = bytes ?? this.bytes;
        const read = this.read(performance.now() + milliseconds);
        if (bytes && this.bytes) this.bytes = Uint8Array.from(this.bytes);
        return read;
      }
      case 'spread': {
        const tasks = (this.spreading ??= new Spreading(session, step[1])).next();
        const totalBytes = session.files.reduce((total, { size }) => total + size, 0);
        return [JSON.stringify(tasks), this.spreading.rows, totalBytes] satisfies Spread;
      }
      case 'result':
        return session.accumulation.result(true);
      case 'close':
        session.close();
        return undefined;
    }
  }

  private read(deadline: number): Read {
    for (;;) {
      const { wanted, bytes } = this;
      if (wanted && !bytes) return 'bytes';
      const count = wanted && bytes ? Math.min(wanted.into.length, bytes.length) : 0;
      if (bytes && count > 0) {
        wanted?.into.set(bytes.subarray(0, count));
        this.bytes = count < bytes.length ? bytes.subarray(count) : undefined;
      }
      const next = this.session.read(count);
      this.wanted = next && 'into' in next ? next : undefined;
      if (!next) return 'end';
      if ('into' in next) continue;
      const { batch, ...rows } = next;
      if (batch || performance.now() >= deadline) return [JSON.stringify(rows), batch && toSent(batch)];
    }
  }
}
