// The promise form of `aggregate`. Reading and folding are on a thread. Only what is the user's runs here: `derive`,
// `onProgress`, and the source if it is a stream.

import { tmpdir } from 'node:os';
import type { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type { Progress } from '../../types/files.js';
import type { Optional } from '../../types/options.js';
import type { AggregateCalls } from '../../types/table.js';
import { recordOf } from '../args/records.js';
import { attribute, describe, expected, typeError } from '../base/errors.js';
import type { Executor } from '../chunked/task.js';
import { toPath } from '../files/io/paths.js';
import { checkAccess } from '../files/io/permissions.js';
import { contentsOf } from '../files/io/readers.js';
import { withScratchFolder } from '../files/io/temporaries.js';
import { collectBetweenBatches, withShortLivedResults } from '../memory/collecting.js';
import { partsOf, toBatch } from '../table/batch.js';
import { checkNotReading, isIterable, isRecord, PART_ROWS, toCall, type Call } from '../table/call.js';
import { Deriving, runDerive } from '../table/deriving.js';
import type { Choice, Rows } from '../table/session.js';
import { specToJSON } from '../table/spec.js';
import { fromSent, toSent, type Opening, type Read, type SentBatch, type Spread } from '../table/wire.js';
import { Inflow } from './inflow.js';
import { toSignal } from './promise-form.js';
import { RemoteSession } from './session.js';

/** Few enough that `derive` is soon over. */
const [DERIVED_VALUES, DERIVED_ROWS] = [2 ** 18, 2 ** 16];
/** How long a thread folds before it lets other calls have a turn. */
const LONGEST_STEP_MS = 50;

type Later = Optional<{
  /** Stops the work, and rejects with the signal's reason. */
  signal: AbortSignal;
  /** Spreads the files over workers. `derive` cannot go with it. */
  executor: Executor;
}>;

/** The two classes yield `any`, which would otherwise be taken for records. */
type Streams = AsyncIterable<Uint8Array | string> | Readable | ReadableStream;

function portable(file: unknown): unknown {
  const contents = contentsOf(file);
  if (contents) return contents;
  const path = toPath(file, ', a Buffer, a stream or a record of columns', 'source');
  checkAccess('Read', path);
  return path;
}

function toExecutor({ options: { executor }, derive }: Call): Executor | undefined {
  if (executor === undefined) return undefined;
  if (typeof (Object(executor) as Partial<Executor>).run !== 'function')
    throw typeError(expected('executor', 'what createExecutor gives', describe(executor)));
  if (derive) throw typeError('derive: a function cannot travel to the workers of an executor');
  return executor as Executor;
}

class Run {
  private readonly session: RemoteSession;
  private rowsBefore = 0;

  constructor(
    private readonly call: Call,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.session = new RemoteSession(signal);
  }

  async resultOf(source: unknown, inflow: Inflow | undefined): Promise<object> {
    const { call, session } = this;
    try {
      const executor = toExecutor(call);
      if (executor && (inflow ?? isRecord(source)))
        throw typeError('executor: workers need the paths of files');
      if (inflow && (await inflow.hasBytes())) {
        await this.open('stream');
        await this.foldFiles(inflow);
      } else if (inflow ?? isRecord(source)) {
        await this.foldRecords(source, inflow);
      } else {
        await this.open([Array.isArray(source) ? Array.from(source, portable) : portable(source)]);
        await (executor ? this.spread(executor) : this.foldFiles());
      }
      return recordOf((await session.step(['result'])) as [string, unknown][]);
    } finally {
      inflow?.close();
      await session.close();
    }
  }

  private async open(origin: Opening[2]): Promise<void> {
    const { spec, derive, reading } = this.call;
    await this.session.step(
      ['open', JSON.stringify(specToJSON(spec)), origin, derive && DERIVED_VALUES],
      reading,
    );
  }

  private async foldRecords(source: unknown, inflow: Inflow | undefined): Promise<void> {
    // A stream of bytes may have been empty.
    if (!inflow?.isEmpty) checkNotReading(this.call);
    await this.open(undefined);
    if (!inflow) return this.foldRecord(source, true);
    // A source may use its arrays again, so the next record is asked for only when this one is done with.
    for (let item = await inflow.next(); !item.done; item = await inflow.next())
      await this.foldRecord(item.value, false);
  }

  private async foldRecord(record: unknown, isAll: boolean): Promise<void> {
    const { session, rowsBefore } = this;
    const { derive, names, reporter } = this.call;
    let [added, progress]: [Promise<unknown>?, Progress?] = [];
    const finishPart = async (): Promise<void> => {
      await added;
      if (progress) reporter.report(progress);
    };
    for (const part of derive
      ? partsOf(record, undefined, DERIVED_ROWS)
      : partsOf(record, names, PART_ROWS.plain / 4)) {
      let sent: SentBatch | undefined;
      if (derive) runDerive(derive, part.record, names, (batch) => (sent = toSent(batch)));
      sent ??= toSent(toBatch(part.record, names, 'source'));
      await finishPart();
      added = session.step(['add', sent]);
      this.rowsBefore = rowsBefore + part.rows;
      progress = {
        rows: this.rowsBefore,
        totalRows: isAll ? part.totalRows : undefined,
        bytes: 0,
        totalBytes: undefined,
      };
    }
    await finishPart();
  }

  /** While one batch is derived here, the thread folds the one before and reads the next. */
  private async foldFiles(inflow?: Inflow): Promise<void> {
    const { session } = this;
    const { derive, names, reporter, options } = this.call;
    const deriving = derive && new Deriving(derive, names);
    const milliseconds = options.onProgress ? 0 : LONGEST_STEP_MS;
    const read = (added?: SentBatch, choice?: Choice, bytes?: Uint8Array): Promise<Read> =>
      session.step(['read', milliseconds, added, choice && JSON.stringify(choice), bytes]) as Promise<Read>;
    let derived: SentBatch | undefined;
    const take = (): SentBatch | undefined => ([derived, (derived = undefined)] as const)[0];
    for (let pending = read(); ;) {
      if (deriving) collectBetweenBatches();
      const next = await pending;
      if (next === 'end') break;
      if (next === 'bytes') {
        pending = read(take(), undefined, await inflow?.bytes());
        continue;
      }
      const rows = { ...(JSON.parse(next[0]) as Rows), ...(next[1] && { batch: fromSent(next[1]) }) };
      if (rows.isFirst) derived = undefined;
      pending = read(take());
      const choice = withShortLivedResults(() => deriving?.run(rows, (batch) => (derived = toSent(batch))));
      if (choice) pending = pending.then(() => read((derived = undefined), choice));
      else
        reporter.report({
          totalRows: undefined,
          totalBytes: undefined,
          ...(rows.progress as Pick<Progress, 'rows' | 'bytes'>),
        });
    }
    if (derived) await session.step(['add', derived]);
    reporter.finish();
  }

  private spread(executor: Executor): Promise<void> {
    const { session, signal } = this;
    const { reporter } = this.call;
    return withScratchFolder(executor.scratchFolder ?? tmpdir(), true, async (folder) => {
      for (;;) {
        const [json, rows, totalBytes] = (await session.step(['spread', folder])) as Spread;
        const tasks = JSON.parse(json) as object[];
        let done = 0;
        const report = (share: number): void => {
          reporter.report({ rows, totalRows: undefined, bytes: Math.floor(totalBytes * share), totalBytes });
        };
        if (tasks.length === 0) {
          report(1);
          return;
        }
        await executor.run(tasks, {
          signal,
          onDone: () => {
            report(++done / (tasks.length + 1));
          },
        });
      }
    });
  }
}

/** As in 'ndfold/table', off the event loop. It also takes a stream or an async iterable, of bytes or of records. */
export const aggregate = async function aggregate(source: unknown, options: unknown): Promise<object> {
  let signal: AbortSignal | undefined;
  try {
    const call = toCall(options, ['signal', 'executor']);
    signal = toSignal(call.options.signal);
    return await new Run(call, signal).resultOf(
      source,
      isIterable(source) ? new Inflow(source, signal) : undefined,
    );
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? error : attribute(error, 'aggregate');
  }
} as AggregateCalls<true, Streams, Later>;
