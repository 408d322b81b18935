import type { AggregateCalls } from '../../types/table.js';
import type { NoOptions } from '../../types/arrays.js';
import { recordOf } from '../args/records.js';
import { attributed, typeError } from '../base/errors.js';
import { outsideFusion } from '../compute/elementwise/deferred.js';
import { collectBetweenBatches, withShortLivedResults } from '../memory/collecting.js';
import { partsOf, toBatch } from './batch.js';
import { checkNotReading, isIterable, isRecord, PART_ROWS, toCall, type Call } from './call.js';
import { Deriving, runDerive } from './deriving.js';
import { Session, type Rows } from './session.js';

const DERIVED_VALUES = 2 ** 19;

function foldRecord(source: unknown, call: Call, { accumulation }: Session): void {
  const { derive, names, reporter } = call;
  checkNotReading(call);
  const parts = derive
    ? partsOf(source, undefined, PART_ROWS.derived)
    : partsOf(source, names, PART_ROWS.plain);
  for (const { record, rows, totalRows } of parts) {
    if (derive)
      runDerive(derive, record, names, (batch) => {
        accumulation.add(batch, true);
      });
    else accumulation.add(toBatch(record, names, 'source'));
    reporter.report({ rows, totalRows, bytes: 0, totalBytes: undefined });
  }
}

function foldFiles({ derive, names, reporter }: Call, session: Session): void {
  const deriving = derive && new Deriving(derive, names);
  const foldNext = (): boolean => {
    const rows = session.read() as Rows | undefined;
    if (!rows) return false;
    const choice = deriving?.run(rows, (batch) => {
      session.add(batch, true);
    });
    if (choice) session.restart(choice);
    else reporter.report(rows.progress);
    return true;
  };
  while (withShortLivedResults(foldNext)) if (deriving) collectBetweenBatches();
  reporter.finish();
}

function run(source: unknown, options: unknown): object {
  const call = toCall(options);
  if (isIterable(source)) throw typeError("source: a stream needs the aggregate of 'ndfold/promises'");
  const isInMemory = isRecord(source);
  const session = new Session(
    call.spec,
    isInMemory ? undefined : { source },
    call.reading,
    call.derive && DERIVED_VALUES,
  );
  try {
    if (isInMemory) foldRecord(source, call, session);
    else foldFiles(call, session);
    return recordOf(session.accumulation.result(true));
  } finally {
    session.close();
  }
}

/**
 * Groups the rows of a record or of files, and folds each group, in one pass. Memory follows the number of groups, and
 * not of rows. It gives the key's columns and then one for each fold, with a row for each group, in ascending order of key.
 */
export const aggregate = function aggregate(source: unknown, options: unknown): object {
  return attributed('aggregate', () => outsideFusion(() => run(source, options)));
} as AggregateCalls<false, never, NoOptions>;
