// Draws as public functions, from the shared generator or from one of the caller's own.

import type { Generator } from '../../types/random.js';
import {
  drawExponential,
  drawIntegers,
  drawNormal,
  drawRandom,
  drawStandardNormal,
  drawUniform,
} from '../compute/random/draws.js';
import { sharedState } from '../compute/random/random.js';
import { drawChoice, drawPermutation, shuffleInPlace } from '../compute/random/sampling.js';
import { defineUndispatched, Entry } from '../dispatch/define.js';
import type { CallForm } from '../dispatch/definitions.js';
import type { View } from '../view/view.js';

type Draw = (state: View, ...args: never[]) => unknown;

export function defineSharedDraw<Signature>(form: CallForm, draw: Draw): Signature {
  return defineUndispatched(form, (...args: never[]) => draw(sharedState(), ...args));
}

const METHODS: Record<keyof Generator, [Draw, Omit<CallForm, 'name'>]> = {
  random: [drawRandom, { args: [], optional: 1, options: ['size', 'dtype'] }],
  uniform: [drawUniform, { args: [], optional: 3, options: ['low', 'high', 'size'] }],
  integers: [drawIntegers, { args: ['low'], optional: 2, options: ['high', 'size', 'dtype', 'endpoint'] }],
  normal: [drawNormal, { args: [], optional: 3, options: ['loc', 'scale', 'size'] }],
  standardNormal: [drawStandardNormal, { args: [], optional: 1, options: ['size'] }],
  exponential: [drawExponential, { args: [], optional: 2, options: ['scale', 'size'] }],
  choice: [drawChoice, { args: ['a'], optional: 1, options: ['size', 'replace', 'p', 'axis', 'shuffle'] }],
  permutation: [drawPermutation, { args: ['x'], options: ['axis'], bare: 'axis' }],
  shuffle: [shuffleInPlace, { args: ['x'], options: ['axis'], bare: 'axis' }],
};

/** A generator for each request has to be cheap, so all share these. Each takes the state as its first argument. */
const ENTRIES = Object.entries(METHODS).map(([name, [draw, form]]) => {
  const full = { ...form, name: `Generator.${name}`, args: ['state', ...form.args] };
  return [name, new Entry(full, draw as (...args: unknown[]) => unknown)] as const;
});

export function generatorOf(state: View): Generator {
  const generator: Record<string, unknown> = {};
  for (const [name, entry] of ENTRIES) {
    generator[name] = (...given: unknown[]): unknown => {
      const args = [state, ...given];
      return entry.run(args, entry.split(args));
    };
  }
  return generator as unknown as Generator;
}
