// A field of JSON, as a column. Its values must all be of one kind, unless the user has given its type.

import type { JsonKind } from '../../../types/json.js';
import type { Rule } from '../../../types/text.js';
import { BOOL, FLOAT64 } from '../../view/dtypes.js';
import type { FoundColumn } from '../columns/found.js';
import { Conversion, KindBit, Trait } from '../text/native.js';
import { Column } from '../text/read/column.js';
import type { ColumnType } from '../text/settings.js';

const SCALARS = KindBit.Number | KindBit.String | KindBit.Bool;

export class Field extends Column {
  override takesPrintedFloats = true;
  /** Of its first value that is not null. */
  first: { readonly kind: JsonKind; readonly line: number } | undefined;
  /** Whether any row has had it, if only as null. */
  isSeen = false;
  /** Its first rows have lacked it, and its type has no gaps. Unless a folder gives it, that is an error. */
  isLacking = false;

  /** The kinds of value that need no closer look. */
  get kinds(): number {
    const { first, type, isGuessed, isHidden } = this;
    if (!isGuessed) return type === 'text' || type === BOOL ? SCALARS : KindBit.Number | KindBit.String;
    if (!first) return 0;
    // A name with a dot may also be one key, beside a value whose key is the part before the dot.
    return isHidden && first.kind !== 'Object' ? SCALARS : KindBit[first.kind];
  }

  override get rule(): Rule {
    const { place: column, kinds } = this;
    return this.isHidden || this.isLacking
      ? { conversion: Conversion.Kinds, column, count: 1, kinds }
      : { ...super.rule, kinds };
  }

  override get found(): FoundColumn {
    const found = super.found;
    const isString = this.first?.kind === 'String';
    // A string that looks like a date is still a string.
    const isTyped = !(isString && this.holdsDates);
    return { ...found, content: isString && this.type === 'text' ? 'text' : found.content, isTyped };
  }

  override typeShown(isAtEnd = false): ColumnType {
    const type = super.typeShown();
    // With no fraction beside them, long numbers are more likely ids or times.
    const isWhole = this.isGuessed && (this.traits & (Trait.Long | Trait.Real)) === Trait.Long;
    return isAtEnd && isWhole && type === FLOAT64 ? 'text' : type;
  }
}
