// The layers below lib/ndarray name its classes in their types, and may not import them. Each class adds itself
// to this table instead.

import type { DType } from './dtypes.js';

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface Classes<D extends DType> {}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface KeyClasses<C> {}

export type Categorical<C = unknown> = KeyClasses<C>['Categorical'];

export type NDArray<D extends DType = DType> = Classes<D>['NDArray'];
