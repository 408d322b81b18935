// The calls that the conformance kit makes for whole families of functions.

import type { Probes } from '../dispatch/definitions.js';

type Table = 'matrix' | 'gappy';

export const wholeArrayProbes: Probes = ({ vector, matrix }) => [[vector], [matrix]];

export function axisProbes(table: Table): Probes {
  return (samples) => [
    [samples.vector],
    [samples[table]],
    [samples[table], { axis: 0 }],
    [samples[table], { axis: -1 }],
  ];
}

export function oneAxisReductionProbes(table: Table): Probes {
  return (samples) => [...axisProbes(table)(samples), [samples[table], { axis: 1, keepdims: true }]];
}

export function reductionProbes(table: Table): Probes {
  return (samples) => [...oneAxisReductionProbes(table)(samples), [samples.cube, { axis: [0, 2] }]];
}

/** For a function that dispatches on `like` alone. */
export function creationProbes(...args: unknown[]): Probes {
  return ({ vector }) => [[...args, { like: vector }]];
}
