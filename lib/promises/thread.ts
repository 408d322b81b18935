// The program of each thread: it runs ndfold's own synchronous functions, on the caller's memory.

import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { TypedArray } from '../../types/dtypes.js';
import type { ArrayFunction } from '../../types/protocol.js';
import { addon } from '../addon/binary.js';
import { watchStopFlag } from '../addon/interrupt.js';
import type { Options } from '../args/options.js';
import { redirectWarnings, type Warning } from '../base/warnings.js';
import { entryOf } from '../dispatch/define.js';
import * as np from '../index.js';
import { collectBeforeWaiting, countSent, setOwner } from '../memory/collecting.js';
import type * as Sessions from '../table/sessions.js';
import type { Step } from '../table/wire.js';
import { OBJECT } from '../view/dtypes.js';
import {
  storageOver,
  toFailure,
  type Assignment,
  type Reply,
  type Request,
  type Stretch,
  type Success,
} from './messages.js';
import { pack, unpack } from './packing.js';

/** Each has the buffers of its source, which stay open until it is closed. */
const sessions = new Map<number, readonly [Sessions.HeldSession, ArrayBuffer[]]>();

function runStep(number: number, step: Step, options: Options, opened: ArrayBuffer[]): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most threads never need it
  const { HeldSession } = require('../table/sessions.js') as typeof Sessions;
  if (step[0] === 'open')
    return void sessions.set(number, [new HeldSession(step, options), opened.splice(0)]);
  const [session, buffers = []] = sessions.get(number) ?? [];
  if (step[0] === 'close' && sessions.delete(number)) opened.push(...buffers);
  return session?.run(step);
}

function runCall(request: Request, args: unknown[], options: Options): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most threads never need them
  const api = request.answerer === 'verb' ? (require('../table/verbs/heavy.js') as object) : np;
  const func = request.name
    .split('.')
    .reduce<object>((holder, key) => Reflect.get(holder, key) as object, api);
  const entry = entryOf(func);
  return request.answerer === 'key'
    ? entry.dispatch(func as ArrayFunction, args, options)
    : entry.run(args, options);
}

function perform(request: Request, given: readonly ArrayBufferLike[], opened: ArrayBuffer[]): Success {
  const known = request.storages.map((stretch) => storageOver(stretch, given));
  const [args, options] = unpack(request.call, known, () => false) as [unknown[], Options];
  const { session } = request;
  const result = session
    ? runStep(session, args as unknown as Step, options, opened)
    : runCall(request, args, options);

  const buffers = request.buffers.map((buffer) =>
    buffer instanceof ArrayBuffer && !session ? buffer : undefined,
  );
  const storages: (Stretch | unknown[])[] = [];
  if (options.out !== undefined) return { buffers, storages };
  const numbers = new Map(known.map((storage, i) => [storage, i]));
  const packed = pack(result, 1, ({ data, dtype }) => {
    if (!numbers.has(data)) {
      numbers.set(data, known.length + storages.length);
      const { buffer, byteOffset, length } = data as TypedArray;
      if (dtype === OBJECT) storages.push(data as unknown[]);
      else
        storages.push({
          buffer: buffers.push(buffer as ArrayBuffer) - 1,
          dtype: dtype.name,
          byteOffset,
          length,
        });
    }
    return numbers.get(data) as number;
  });
  return { result: packed, buffers, storages };
}

function answer(request: Request): Reply {
  const opened: ArrayBuffer[] = [];
  const open = (buffer: Request['buffers'][number]): ArrayBufferLike =>
    typeof buffer === 'number' ? opened[opened.push(addon.openShared(buffer)) - 1] : buffer;
  try {
    return perform(request, request.buffers.map(open), opened);
  } catch (error) {
    return toFailure(error);
  } finally {
    // This thread may not collect for a long time, and the caller's memory must not wait for that.
    for (const buffer of opened) addon.detach(buffer);
  }
}

// Where the cores are full, the event loop should go first. Only on Linux is a priority one thread's own.
try {
  if (process.platform === 'linux') setPriority(Math.min(getPriority() + 5, 19));
} catch {
  // A sandbox may forbid it, and the work is the same.
}

const warnings: Warning[] = [];
redirectWarnings((warning) => warnings.push(warning));

const port = parentPort as MessagePort;
watchStopFlag(workerData as Int32Array);
port.on('message', ({ request, owner }: Assignment) => {
  setOwner(owner);
  const reply = answer(request);
  const sent = 'error' in reply ? [] : reply.buffers.filter((buffer) => buffer !== undefined);
  for (const buffer of sent) countSent(buffer);
  port.postMessage({ ...reply, warnings: warnings.splice(0) }, sent);
  collectBeforeWaiting();
});
