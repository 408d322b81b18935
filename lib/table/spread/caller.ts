// The caller's part in spreading files over workers: it cuts them into tasks, judges what comes back, and merges the
// states in the files' order. Tasks first go by the types that their own rows show. If those differ, or a task fails,
// the caller looks through all the files, as `loadColumns` would, and hands out the types.

import { readFileSync } from 'node:fs';
import { checkInterrupt } from '../../addon/interrupt.js';
import type { Options } from '../../args/options.js';
import { typeError, ValueError } from '../../base/errors.js';
import { describeTable } from '../../files/columns/description.js';
import type { FoundTable } from '../../files/columns/found.js';
import { readNow } from '../../files/columns/read-now.js';
import { absolutePath } from '../../files/io/paths.js';
import { surveyMany } from '../../files/many/load.js';
import { markOf, Plan } from '../../files/many/plan.js';
import { sharesOf } from '../../files/many/shares.js';
import { FLOAT64 } from '../../view/dtypes.js';
import { nameOfType } from '../batch.js';
import { settingsFor, type Session } from '../session.js';
import { specToJSON } from '../spec.js';
import { stateFromJSON } from '../state-json.js';
import {
  optionsToJSON,
  outputPaths,
  TABLE_TASK,
  type Outcome,
  type TableTask,
  type TaskFile,
} from './task.js';

/** Enough that a slow or dead worker holds up little, and few enough that merging them is quick. */
const WANTED_TASKS = 32;
const [LEAST_SHARE_BYTES, MOST_TASK_BYTES] = [8 * 2 ** 20, 512 * 2 ** 20];

interface Unit {
  readonly files: readonly TaskFile[];
  /** Of its latest task. */
  number?: number;
  outcome?: Outcome;
}

type Success = Exclude<Outcome, { error: unknown }>;

function readJSON(path: string): unknown {
  checkInterrupt();
  return JSON.parse(readFileSync(path, 'utf8'));
}

function hasFailed({ outcome }: Unit): boolean {
  return outcome !== undefined && 'error' in outcome;
}

function filesOf({ files }: Session): TaskFile[] {
  return files.map(({ source, name, size }) => {
    if (typeof source !== 'string' || size === Infinity)
      throw typeError(
        `executor: workers need the paths of files, and ${typeof source === 'string' ? `${name} is a pipe` : 'a Buffer has none'}`,
      );
    return { path: absolutePath(source), name, size };
  });
}

function unitsOf(files: readonly TaskFile[], options: Options, isMany: boolean): Unit[] {
  // Which rows it leaves depends on all those before.
  if (options.maxRows !== undefined) return [{ files }];
  const bytes = Math.min(MOST_TASK_BYTES, files.reduce((total, { size }) => total + size, 0) / WANTED_TASKS);
  const shareBytes = Math.max(LEAST_SHARE_BYTES, bytes);
  const groups: TaskFile[][] = [];
  let held = Infinity;
  for (const file of files) {
    const shares = file.size >= 2 * shareBytes ? sharesOf(file.path, shareBytes, options, !isMany) : [];
    if (shares.length > 1) {
      groups.push(...shares.map((share) => [{ ...file, share }]));
      held = Infinity;
    } else if ((held += file.size) <= bytes) {
      groups[groups.length - 1].push(file);
    } else {
      groups.push([file]);
      held = file.size;
    }
  }
  return groups.map((own) => ({ files: own }));
}

/** Whether some file's last number in a column is about the sum of those above it. */
function mayEndInTotals(units: readonly Unit[]): boolean {
  let totals: number[] = [];
  return units.some(({ files: [{ share, size }], outcome }) => {
    if (!share || !('start' in share)) return false;
    const { sums } = outcome as Success;
    totals = sums.map(([sum], i) => (share.start > 0 ? totals[i] : 0) + (sum ?? NaN));
    return (
      share.end === size &&
      sums.some(([, last], i) => last && Math.abs(totals[i] - 2 * last) <= 0.01 * Math.abs(last))
    );
  });
}

export class Spreading {
  private units: Unit[];
  private options: Options;
  /** Once all files have been looked through. */
  private types: readonly string[] | undefined;
  private tasks = 0;

  constructor(
    private readonly session: Session,
    private readonly folder: string,
  ) {
    const files = filesOf(session);
    // Its first rows show a fold or an option that is wrong, before any worker is troubled.
    session.read();
    session.restart({});
    this.options = session.options;
    this.units = unitsOf(files, session.options, session.isMany);
  }

  /** The tasks to run next. With none left, the session has the answer. */
  next(): TableTask[] {
    const { session, folder } = this;
    for (const unit of this.units)
      if (unit.number !== undefined)
        unit.outcome ??= readJSON(outputPaths(folder, unit.number).outcome) as Outcome;
    if (this.tasks > 0) this.judge();
    const [spec, options] = [
      JSON.stringify(specToJSON(session.accumulation.spec)),
      optionsToJSON(this.options),
    ];
    const tasks = this.units
      .filter(({ outcome }) => !outcome)
      .map((unit): TableTask => {
        const output = { path: folder, number: (unit.number = this.tasks++) };
        return { format: TABLE_TASK, files: unit.files, isMany: session.isMany, spec, options, output };
      });
    for (const { number } of tasks.length > 0 ? [] : this.units)
      stateFromJSON(readJSON(outputPaths(folder, number as number).state), session.accumulation);
    return tasks;
  }

  get rows(): number {
    return this.units.reduce(
      (rows, { outcome }) => rows + (outcome && 'rows' in outcome ? outcome.rows : 0),
      0,
    );
  }

  /** Takes away the outcome of each unit that has to be folded again. */
  private judge(): void {
    const { units } = this;
    const failed = units.filter(hasFailed);
    const typesOf = ({ outcome }: Unit): string | undefined =>
      outcome && 'rows' in outcome && outcome.rows > 0 ? outcome.types.join() : undefined;
    if (!this.types) {
      const kinds = new Set(units.map(typesOf).filter((types) => types !== undefined));
      if (failed.length === 0 && kinds.size <= 1 && !mayEndInTotals(units)) return;
      const wanted = (this.types = this.survey()).join();
      for (const unit of units)
        if (hasFailed(unit) || (typesOf(unit) ?? wanted) !== wanted) unit.outcome = undefined;
      return;
    }
    const whole = failed.find(({ files }) => !files[0].share);
    if (whole) throw new ValueError((whole.outcome as Exclude<Outcome, Success>).error.message);
    // A share that still fails may have been cut within quotes, and then those after it are wrong too.
    const uncut = new Set(failed.map(({ files }) => files[0].path));
    this.units = units.flatMap((unit): Unit[] => {
      const [{ share, ...file }] = unit.files;
      if (!share || !uncut.has(file.path)) return [unit];
      return ('start' in share ? share.start : share.groups[0]) === 0 ? [{ files: [file] }] : [];
    });
  }

  /** Gives the name of each column's type, and declares those from now on. */
  private survey(): string[] {
    const { files, isMany, options, accumulation } = this.session;
    const names = [...accumulation.names.keys()];
    const settings = settingsFor(options, names);
    const ofMany = (): FoundTable => {
      const [pieces, columns] = surveyMany(files, options, new Plan(files, options, settings));
      return { format: 'csv', rows: 0, columns, mark: markOf(pieces) };
    };
    const table = isMany ? ofMany() : readNow(files[0].source, options, { settings, keepsValues: false });
    const entries = Object.entries(describeTable(table, options).columns);
    const declared = entries.filter(([name]) => name !== options.fileColumn);
    const decimal = options.decimal ?? (table.format === 'csv' ? table.mark : undefined);
    this.options = {
      ...options,
      decimal,
      columns: declared.length > 0 ? new Map(declared) : options.columns,
    };
    return names.map((name) =>
      nameOfType(table.columns.find((column) => column.name === name)?.spec.type ?? FLOAT64),
    );
  }
}
