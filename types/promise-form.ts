// A heavy function's signature is written once, and serves both `ndfold` and `ndfold/promises`.

export type Timing = 'now' | 'later';

export interface Stoppable {
  /** An AbortSignal, which stops the work and rejects with its reason. */
  signal?: { readonly aborted: boolean; throwIfAborted(): void } | undefined;
}

/** The options, with `signal` if the call is for later. */
export type Takes<T extends Timing, Options> = Options &
  Partial<Pick<Stoppable, T extends 'now' ? never : 'signal'>>;

/** The last argument of a function that has no options of its own. */
export type OnlySignal<T extends Timing> = T extends 'now' ? [] : [options?: Stoppable];

export type Gives<T extends Timing, Result> = T extends 'now' ? Result : Promise<Result>;

declare const LATER: unique symbol;

/** Carries the type of a function's promise form in `ndfold/promises`. Nothing is there at run time. */
export interface HasPromiseForm<Form> {
  readonly [LATER]?: Form;
}
