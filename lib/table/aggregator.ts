import type { Writable } from 'node:stream';

import type { AnyColumn } from '../../types/files.js';
import type {
  Aggregated,
  AggregatorJson,
  FoldEntries,
  Grouping,
  KeyNames,
  TableInput,
} from '../../types/table.js';
import { checkOptions } from '../args/options.js';
import { recordOf } from '../args/records.js';
import { attributed, describe, expected, typeError } from '../base/errors.js';
import { outsideFusion } from '../compute/elementwise/deferred.js';
import { writableFor } from '../lasting/writable.js';
import { Accumulation } from './accumulation.js';
import { toBatch } from './batch.js';
import { SPEC_OPTIONS, specToJSON, toSpec } from './spec.js';
import { checkSameSpec, stateFromJSON, stateToJSON } from './state-json.js';

const OPTIONS = new Set(SPEC_OPTIONS);

/** The work of `aggregate` by hand, for rows that come over time or in several places. */
export class Aggregator<const Entries extends FoldEntries = FoldEntries, const By extends KeyNames = never> {
  #state: Accumulation;

  constructor(options: Grouping<string, By, Entries>) {
    this.#state = attributed('Aggregator', () => new Accumulation(toSpec(checkOptions(options, OPTIONS))));
  }

  /** Adds a record's rows. One that is refused changes nothing. */
  update(record: TableInput): this {
    attributed('update', () => {
      this.#state.add(outsideFusion(() => toBatch(record, this.#state.names, 'record')));
    });
    return this;
  }

  /** A Writable that updates this with each record: the end of a pipeline. */
  writable(): Writable {
    return writableFor((record) => this.update(record as TableInput));
  }

  /** Adds all that `other` has been given, as rows that come later, and leaves it as it is. */
  merge(other: Aggregator<FoldEntries, KeyNames>): this {
    attributed('merge', () => {
      if (!(#state in Object(other)))
        throw typeError(expected('other', 'an Aggregator (fromJSON makes one)', describe(other)));
      checkSameSpec(specToJSON(this.#state.spec), specToJSON(other.#state.spec));
      const content = outsideFusion(() => other.#state.content());
      if (content) this.#state.merge(content);
    });
    return this;
  }

  /** The answer so far. More rows may follow. `Table` tells TypeScript what the records' columns hold. */
  result<Table extends TableInput = Record<string, AnyColumn>>(): Aggregated<Table, By, Entries> {
    return attributed('result', () => recordOf(this.#state.result())) as Aggregated<Table, By, Entries>;
  }

  toJSON(): AggregatorJson {
    return attributed('toJSON', () => outsideFusion(() => stateToJSON(this.#state)));
  }

  static fromJSON<Entries extends FoldEntries = FoldEntries, By extends KeyNames = never>(
    json: AggregatorJson,
  ): Aggregator<Entries, By> {
    const aggregator = new Aggregator<FoldEntries>({ folds: { rows: ['count'] } });
    aggregator.#state = attributed('fromJSON', () => outsideFusion(() => stateFromJSON(json)));
    return aggregator as unknown as Aggregator<Entries, By>;
  }
}
