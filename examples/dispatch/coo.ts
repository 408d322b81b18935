// A sparse array that knows nothing of ndfold, as one from another package would be.

export class Coo {
  /** `entries` holds the elements that are not zero, by their position in C order. */
  constructor(
    readonly shape: readonly number[],
    readonly entries: ReadonlyMap<number, number>,
  ) {}

  /** Values at the same coordinates add up. */
  static of(
    shape: readonly number[],
    points: Iterable<readonly [coordinates: readonly number[], value: number]>,
  ): Coo {
    const entries = new Map<number, number>();
    for (const [coordinates, value] of points) {
      const position = coordinates.reduce((sum, index, axis) => sum * shape[axis] + index, 0);
      entries.set(position, (entries.get(position) ?? 0) + value);
    }
    return new Coo(shape, entries);
  }

  points(): [coordinates: number[], value: number][] {
    const spans = this.shape.map((_, axis) =>
      this.shape.slice(axis + 1).reduce((span, length) => span * length, 1),
    );
    return Array.from(this.entries, ([position, value]) => [
      spans.map((span, axis) => Math.floor(position / span) % this.shape[axis]),
      value,
    ]);
  }

  toString(): string {
    return `sparse [${this.shape.join(', ')}] ${JSON.stringify(this.points())}`;
  }
}
