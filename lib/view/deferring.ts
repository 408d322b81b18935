// While a fused function runs, results are put off. Whatever could change their inputs calls this first.

export const deferring = {
  /** Works out all that has been put off. It is set only while a fused function runs. */
  flush: undefined as (() => void) | undefined,
  writes: 0,
};

export function beforeWrite(): void {
  deferring.flush?.();
  deferring.writes++;
}
