#include <bit>
#include <span>
#include <vector>

#include "engine/generating/generate.h"
#include "engine/generating/twister.h"
#include "engine/generating/ziggurat.h"

namespace ndfold {
namespace {

bool isLegacy(const View& state) { return state.size() == kTwisterWords; }

template <class Source, class T, class Draw>
void fill(const View& out, const View& state, const Draw& draw) {
  require(out.dtype == kDTypeOf<T> && out.isRun(), "the output must be packed, and of the draw's dtype");
  Source source(state);
  for (T& value : std::span(out.as<T>(), out.shape[0])) value = draw(source);
}

template <class Ziggurat>
void fillFromZiggurat(const View& out, const View& state) {
  static const Ziggurat kZiggurat;
  fill<Pcg, double>(out, state, [](Pcg& source) { return kZiggurat.draw(source); });
}

// Draws narrower than 32 bits share a word, from its low end. What is left of it at the end is not kept.
template <class Source, int Bits>
class NarrowDraws {
 public:
  explicit NarrowDraws(Source& source) : source_(source) {}

  NDFOLD_INLINE std::uint32_t next() {
    if constexpr (Bits >= 32) {
      return source_.next32();
    } else {
      word_ = bitsLeft_ == 0 ? source_.next32() : word_ >> Bits;
      bitsLeft_ = (bitsLeft_ == 0 ? 32 : bitsLeft_) - Bits;
      return word_ & ((1U << Bits) - 1);
    }
  }

 private:
  Source& source_;
  std::uint32_t word_ = 0;
  int bitsLeft_ = 0;
};

// One span for all, which a word can hold. Each word gives one value at most, so none is drawn in vain.
template <class T>
void fillFromWords(Twister& twister, T* out, Index count, std::uint32_t span) {
  const std::uint32_t mask = ~std::uint32_t{0} >> std::countl_zero(span);
  std::uint32_t words[Twister::kWords];
  for (Index filled = 0; filled < count;) {
    for (const std::uint32_t word : std::span(words, twister.nextWords(words, count - filled))) {
      out[filled] = word & mask;
      filled += (word & mask) <= span ? 1 : 0;
    }
  }
}

// The legacy generator masks a draw, and rejects it if it is still too large.
template <class T, int Bits>
void fillBounded(Twister& twister, T* out, Index count, const std::uint64_t* spans, Index spanStride) {
  if constexpr (Bits >= 32) {
    const std::uint64_t span = spanStride == 0 && count > 0 ? *spans : 0;
    if (span > 0 && span <= 0xFFFFFFFF)
      return fillFromWords(twister, out, count, static_cast<std::uint32_t>(span));
  }
  NarrowDraws<Twister, Bits> narrow(twister);
  for (Index i = 0; i < count;) {
    const std::uint64_t span = spans[i * spanStride];
    std::uint64_t value = 0;
    if (span > 0)
      value = (span > 0xFFFFFFFF ? twister.next64() : narrow.next()) &
              (~std::uint64_t{0} >> std::countl_zero(span));
    // A rejected value is overwritten, which costs less than a mispredicted branch.
    out[i] = static_cast<T>(value);
    i += value <= span ? 1 : 0;
  }
}

// Lemire's method: the high part of a draw times the number of outcomes. A few low parts would favour some.
template <int Bits, class Next>
NDFOLD_INLINE std::uint64_t scaledDraw(std::uint64_t span, Next next) {
  using Product = std::conditional_t<Bits == 64, unsigned __int128, std::uint64_t>;
  constexpr std::uint64_t kMost = ~std::uint64_t{0} >> (64 - Bits);
  if (span >= kMost) return next();
  for (;;) {
    const Product product = Product{next()} * (span + 1);
    const auto low = static_cast<std::uint64_t>(product & kMost);
    if (low > span || low >= (kMost - span) % (span + 1)) return static_cast<std::uint64_t>(product >> Bits);
  }
}

NDFOLD_INLINE std::uint64_t drawUpTo(Pcg& source, std::uint64_t span) {
  if (span > 0xFFFFFFFF) return scaledDraw<64>(span, [&] { return source.next64(); });
  return span == 0 ? 0 : scaledDraw<32>(span, [&] { return source.next32(); });
}

template <class T, int Bits>
void fillBounded(Pcg& source, T* out, Index count, const std::uint64_t* spans, Index spanStride) {
  NarrowDraws<Pcg, Bits> narrow(source);
  for (Index i = 0; i < count; ++i) {
    const std::uint64_t span = spans[i * spanStride];
    if constexpr (Bits >= 32) out[i] = static_cast<T>(drawUpTo(source, span));
    else out[i] = static_cast<T>(span == 0 ? 0 : scaledDraw<Bits>(span, [&] { return narrow.next(); }));
  }
}

template <class Work>
void withSource(const View& state, const Work& work) {
  if (isLegacy(state)) {
    Twister source(state);
    work(source);
  } else {
    Pcg source(state);
    work(source);
  }
}

// From the last item down to the one at `first`.
void shuffleEnd(Pcg& source, std::span<Index> items, Index first) {
  for (Index last = std::ssize(items) - 1; last >= greater<Index>(first, 1); --last)
    std::swap(items[last], items[drawUpTo(source, last)]);
}

// Floyd's method: each draw has one more outcome than the last, which stands in for a repeat.
void drawWithoutRepeats(Pcg& source, std::span<Index> sample, Index population) {
  std::vector<Index> seen(std::bit_ceil(2 * sample.size()), -1);
  const auto isNew = [&](Index value) {
    std::size_t slot = value & (seen.size() - 1);
    while (seen[slot] >= 0 && seen[slot] != value) slot = (slot + 1) & (seen.size() - 1);
    return std::exchange(seen[slot], value) < 0;
  };
  Index highest = population - std::ssize(sample);
  for (Index& item : sample) {
    auto value = static_cast<Index>(drawUpTo(source, highest));
    if (!isNew(value)) isNew(value = highest);
    item = value;
    ++highest;
  }
}

}  // namespace

void seedRandom(const View& state, const View& key, bool isList) {
  require(key.dtype == DType::kUint32 && key.isRun() && key.shape[0] > 0, "the seed must be packed uint32");
  if (!isLegacy(state)) {
    std::uint64_t words[4];
    require(key.shape[0] == 8, "the seed must be eight words");
    std::memcpy(words, key.data, sizeof words);
    return Pcg(state).seed(words);
  }
  Twister twister(state);
  if (isList) twister.seed(key.as<std::uint32_t>(), key.shape[0]);
  else twister.seed(*key.as<std::uint32_t>());
}

void fillUniform(const View& out, const View& state) {
  if (isLegacy(state)) fill<Twister, double>(out, state, [](Twister& source) { return source.uniform(); });
  else if (out.dtype == DType::kFloat64)
    fill<Pcg, double>(out, state, [](Pcg& source) { return source.uniform(); });
  else
    fill<Pcg, float>(out, state,
                     [](Pcg& source) { return static_cast<float>(source.next32() >> 8) * 0x1p-24F; });
}

void fillNormal(const View& out, const View& state) {
  if (!isLegacy(state)) return fillFromZiggurat<NormalZiggurat>(out, state);
  require(out.dtype == DType::kFloat64 && out.isRun(), "the output must be packed float64");
  Twister(state).fillNormal(out.as<double>(), out.shape[0]);
}

void fillExponential(const View& out, const View& state) {
  fillFromZiggurat<ExponentialZiggurat>(out, state);
}

void shuffle(const View& items, const View& state) {
  require(items.isRun() && itemSize(items.dtype) == 8, "the items must be packed, and 64 bits wide");
  withSource(state, [&](auto& source) {
    auto* item = items.as<std::uint64_t>();
    for (std::uint64_t last = greater<Index>(items.shape[0] - 1, 0); last > 0;) {
      const std::uint64_t drawn = (last > 0xFFFFFFFF ? source.next64() : source.next32()) &
                                  (~std::uint64_t{0} >> std::countl_zero(last));
      // A rejected draw swaps the last with itself, which costs less than a mispredicted branch.
      std::swap(item[last], item[lesser(drawn, last)]);
      last -= drawn <= last ? 1 : 0;
    }
  });
}

void fillIntegers(const View& out, const View& state, const View& spans) {
  require(out.isRun() && !isFloat(out.dtype) && spans.dtype == DType::kUint64 && spans.hasShapeOf(out),
          "the arrays do not match");
  withSource(state, [&](auto& source) {
    withType(out.dtype, [&]<class T>(T) {
      fillBounded<BitsOf<T>, kIsBool<T> ? 1 : 8 * sizeof(T)>(source, out.as<BitsOf<T>>(), out.shape[0],
                                                             spans.as<std::uint64_t>(), spans.strides[0]);
    });
  });
}

void fillDistinct(const View& out, const View& state, Index population, bool shuffles) {
  require(out.dtype == DType::kInt64 && out.isRun() && out.shape[0] <= population, "the sample does not fit");
  Pcg source(state);
  const std::span sample(out.as<Index>(), out.shape[0]);
  const Index count = std::ssize(sample);
  // NumPy changes its method here, and so its stream.
  if (population > 10000 && count > population / (shuffles ? 50 : 20)) {
    std::vector<Index> all(population);
    for (Index i = 0; i < population; ++i) all[i] = i;
    shuffleEnd(source, all, population - count);
    std::copy(all.end() - count, all.end(), sample.begin());
    return;
  }
  drawWithoutRepeats(source, sample, population);
  if (shuffles) shuffleEnd(source, sample, 1);
}

}  // namespace ndfold
