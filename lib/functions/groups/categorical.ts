import type { CategoriesOf, KeyInput } from '../../../types/keys.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, HasPromiseForm, Takes, Timing } from '../../../types/promise-form.js';
import { toFlag, type Options } from '../../args/options.js';
import { typeError } from '../../base/errors.js';
import { withCategories } from '../../compute/keys/key-sets.js';
import { ownKey, withoutUnused } from '../../compute/keys/key.js';
import { toCompleteKey, toKey } from '../../compute/keys/to-key.js';
import { defineUndispatched } from '../../dispatch/define.js';
import { Categorical } from '../../ndarray/categorical.js';

type CategoricalCall<T extends Timing> = <V extends KeyInput>(
  values: V,
  options?: Takes<T, Optional<{ categories: KeyInput; complete: boolean }>>,
) => Gives<T, Categorical<CategoriesOf<V>>>;

/**
 * A column of keys, as codes and categories. Make one once when several calls share a `by`. Missing keys
 * form one last category.
 *
 * @param values A 1-D array, a list of strings, a Categorical (whose unused categories are dropped), or a
 * record of such columns for a key of several parts.
 * @param options.categories The categories and their order. Default: the distinct values, ascending.
 * @param options.complete Gives a record's key every combination of its columns' categories, also those with
 * no rows. Default: false.
 * @returns A Categorical.
 * @throws {ValueError} If a value is not among the given categories, or columns differ in length.
 * @example
 * const shop = np.categorical(['b', 'a', 'b']);
 * shop.categories; // => ['a', 'b']
 * shop.codes; // => [1, 0, 1]
 * np.sum([5, 7, 1], { by: shop }); // => [7, 6]
 * @see pandas.Categorical
 */
export const categorical: CategoricalCall<'now'> & HasPromiseForm<CategoricalCall<'later'>> =
  defineUndispatched(
    { name: 'categorical', args: ['values'], options: ['categories', 'complete'] },
    (values: unknown, { categories, complete }: Options) => {
      if (toFlag(complete, 'complete')) {
        if (categories === undefined) return new Categorical(toCompleteKey(values, 'values'));
        throw typeError('complete: give either it or categories; each column may have categories of its own');
      }
      const key = toKey(values, 'values');
      if (categories !== undefined) return new Categorical(withCategories(key, categories));
      return new Categorical(ownKey(values) ? withoutUnused(key) : key);
    },
  );
