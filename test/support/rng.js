/** A small seeded generator (sfc32), so that cases are the same on every machine. */
class Rng {
  constructor(seed) {
    this.state = Uint32Array.of(0x9e3779b9, seed, 0x243f6a88, 1);
    for (let i = 0; i < 12; i++) this.word();
  }

  word() {
    const s = this.state;
    const result = (s[0] + s[1] + s[3]++) >>> 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + result;
    return result;
  }

  /** In [0, 1), with all 53 bits. */
  real() {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** From `low` to `high`, both included. */
  int(low, high) {
    return low + (this.word() % (high - low + 1));
  }

  chance(probability) {
    return this.word() < probability * 2 ** 32;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  list(length, make) {
    return Array.from({ length }, (_, i) => make(i));
  }

  shuffled(items) {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.int(0, i);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}

module.exports = { Rng };
