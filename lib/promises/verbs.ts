// The promise forms of the verbs of `ndfold/table`.

import type * as Calls from '../../types/verbs.js';
import type * as Verbs from '../table/verbs/heavy.js';
import { promiseForm } from './promise-form.js';

type Later = (...args: unknown[]) => Promise<unknown>;

function laterVerb(name: keyof typeof Verbs): never {
  let form: Later | undefined;
  const later: Later = async (...args) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- most programs never need them
    form ??= promiseForm((require('../table/verbs/heavy.js') as typeof Verbs)[name], true) as Later;
    return await form(...args);
  };
  return Object.defineProperty(later, 'name', { value: name }) as never;
}

/** As in 'ndfold/table', off the event loop. */
export const sortBy: Calls.SortByCall<'later'> = laterVerb('sortBy');
/** As in 'ndfold/table', off the event loop. */
export const distinct: Calls.DistinctCall<'later'> = laterVerb('distinct');
/** As in 'ndfold/table', off the event loop. */
export const lookup: Calls.LookupCall<'later'> = laterVerb('lookup');
/** As in 'ndfold/table', off the event loop. */
export const pivot: Calls.PivotCall<'later'> = laterVerb('pivot');
/** As in 'ndfold/table', off the event loop. */
export const describe: Calls.DescribeCall<'later'> = laterVerb('describe');

/** The verbs whose names the functions of arrays have too. */
export const table: {
  readonly take: Calls.TakeCall<'later'>;
  readonly mask: Calls.MaskCall<'later'>;
  readonly concatenate: Calls.ConcatenateCall<'later'>;
} = Object.freeze({
  take: laterVerb('take'),
  mask: laterVerb('mask'),
  concatenate: laterVerb('concatenate'),
});
