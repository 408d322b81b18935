// The loop that adds each term to its group's state, for any fold.
#pragma once

#include "kernels/fold_loops.h"

namespace ndfold::NDFOLD_ISA {

inline constexpr int kGathered = lesser(kWidth, 4);

// Adds a term to each of kGathered different states, whose first two fields are worked on as vectors.
template <class State>
NDFOLD_INLINE void addGathered(State* states, const std::uint32_t* slots, const double* x) {
  using V = simd::Vec<double, kGathered>;
  using Pair = simd::Vec<double, 2>;
  using Wide = typename State::template Gathered<V>;
  State* at[kGathered];
  unrolled<kGathered>([&](int k) __attribute__((always_inline)) { at[k] = states + slots[k]; });
  Fields<Wide, V> fields;
  auto& [first, second] = fields.each;
  first = simd::joinHalves<V>(simd::load<Pair>(at[0]), simd::load<Pair>(at[kGathered - 2]));
  second = simd::joinHalves<V>(simd::load<Pair>(at[1]), simd::load<Pair>(at[kGathered - 1]));
  simd::swapBlocks<1>(first, second);
  auto wide = bitCast<Wide>(fields);
  wide.add({simd::load<V>(x), V{}, 0});
  fields = bitCast<Fields<Wide, V>>(wide);
  simd::swapBlocks<1>(first, second);
  simd::storeHalves(at[0], at[kGathered - 2], first);
  simd::storeHalves(at[1], at[kGathered - 1], second);
  if constexpr (sizeof(State) > sizeof(Pair))
    unrolled<kGathered>([&](int k) __attribute__((always_inline)) { at[k]->addRest(); });
}

template <int Distance>
constexpr int pickWithinFour(int lane) {
  return lane / 4 * 4 + (lane + Distance) % 4;
}

// Whether eight slots have no repeat within any kGathered that are added to at once.
NDFOLD_INLINE bool areDistinct(const std::uint32_t* slots) {
  using Slots = simd::Vec<std::uint32_t, 2 * kGathered>;
  const auto first = simd::load<Slots>(slots);
  if constexpr (kGathered == 2) {
    const auto second = simd::load<Slots>(slots + 4);
    return !simd::isAnyLaneSet(simd::shuffle<std::uint32_t, simd::pickAlternate<0>>(first, second) ==
                               simd::shuffle<std::uint32_t, simd::pickAlternate<1>>(first, second));
  } else {
    return !simd::isAnyLaneSet((first == simd::shuffle<std::uint32_t, pickWithinFour<1>>(first, first)) |
                               (first == simd::shuffle<std::uint32_t, pickWithinFour<2>>(first, first)));
  }
}

// Turns codes into slots a little ahead of their use. The additions mostly wait for memory, so that costs
// little.
class SlotFinder {
 public:
  static constexpr Index kStep = 8;
  static constexpr Index kAhead = kSpareSlots;

  NDFOLD_INLINE SlotFinder(const SlotPlan& plan, const TermBlock& terms, std::uint32_t* memory)
      : plan_(plan), gaps_(terms.gaps), count_(terms.count), slots_(memory), offsets_(memory + 2 * kAhead) {
    for (std::uint32_t k = 0; k < kSpareSlots; ++k) {
      offsets_[k] = (k & (plan.copies - 1)) * plan.groups;
      offsets_[kSpareSlots + k] = plan.spare + k;
    }
  }

  // Of the kStep rows from `row` on.
  [[nodiscard]] NDFOLD_INLINE std::uint32_t* at(Index row) const { return slots_ + (row & (2 * kAhead - 1)); }

  // Users can reach the codes, so each is read once.
  NDFOLD_INLINE void find(Index row) {
    if (row + kStep > count_) [[unlikely]] {
      invalid_[0] |= findLast(at(row), SlotPlan{plan_}, gaps_, offsets_, row, count_) ? 0 : 1;
      return;
    }
    unrolled<kStep / kLanes>([&](Index k) __attribute__((always_inline)) {
      const Index first = row + k * kLanes;
      const std::uint32_t* offsets = offsets_ + (first & (kSpareSlots - 1));
      const Codes group = simd::load<Codes>(plan_.codes + first) - plan_.lowest;
      invalid_ |= bitCast<Codes>(group >= plan_.groups);
      auto isTaken = group - plan_.firstGroup < plan_.groupCount;
      if (gaps_ != nullptr)
        isTaken &= simd::shuffle<std::uint32_t, simd::pickAlternate<0>>(areNumbers(first),
                                                                        areNumbers(first + kLanes / 2));
      simd::store(at(row) + k * kLanes,
                  isTaken ? group + simd::load<Codes>(offsets) : simd::load<Codes>(offsets + kSpareSlots));
    });
  }

  [[nodiscard]] NDFOLD_INLINE bool wereValid() const {
    return simd::joinLanes<std::uint32_t>(invalid_, [](Codes a, Codes b) { return a | b; }) == 0;
  }

 private:
  static constexpr int kLanes = 2 * kGathered;
  using Codes = simd::Vec<std::uint32_t, kLanes>;

  [[nodiscard]] NDFOLD_INLINE simd::Vec<std::int32_t, kLanes> areNumbers(Index first) const {
    const auto gaps = simd::load<simd::Vec<double, kGathered>>(gaps_ + first);
    return bitCast<simd::Vec<std::int32_t, kLanes>>(
        gaps == gaps);  // NOLINT(misc-redundant-expression): a test for NaN
  }

  __attribute__((noinline)) static bool findLast(std::uint32_t* slots, const SlotPlan& plan,
                                                 const double* gaps, const std::uint32_t* offsets,
                                                 Index first, Index count) {
    bool areValid = true;
    for (Index row = first; row < first + kStep; ++row) {
      const Index k = row % kSpareSlots;
      slots[row - first] = offsets[kSpareSlots + k];
      if (row >= count) continue;
      const std::uint32_t group = __atomic_load_n(plan.codes + row, __ATOMIC_RELAXED) - plan.lowest;
      areValid &= group < plan.groups;
      if (group - plan.firstGroup < plan.groupCount && (gaps == nullptr || !__builtin_isnan(gaps[row])))
        slots[row - first] = group + offsets[k];
    }
    return areValid;
  }

  SlotPlan plan_;
  const double* gaps_;
  Index count_;
  std::uint32_t* slots_;
  std::uint32_t* offsets_;
  Codes invalid_{};
};

template <class State, class In, int Inputs>
bool addByKey(void* memory, const SlotPlan& plan, const TermBlock& given) {
  constexpr Index kStep = SlotFinder::kStep;
  constexpr Index kAhead = SlotFinder::kAhead;
  const TermBlock terms = given;
  const bool fetchesStates = plan.fetchesStates;
  [[maybe_unused]] const bool haveOwnCopies = plan.copies >= kGathered;
  const Column<const char> next[] = {plan.next[0], plan.next[1]};
  auto* states = static_cast<State*>(memory);
  alignas(64) std::uint32_t tables[4 * kSpareSlots];
  SlotFinder finder(plan, terms, tables);
  const auto addEach = [&](const std::uint32_t* slots, Index first, Index count)
                           __attribute__((always_inline)) {
#pragma GCC unroll 4
                             for (Index k = 0; k < count; ++k)
                               states[slots[k]].add(termAt<In, Inputs>(terms, first + k));
                           };
  Index row = -kAhead;
  for (; row + kStep <= terms.count; row += kStep) {
    finder.find(row + kAhead);
    if (fetchesStates && row + kAhead > 0) {
      const std::uint32_t* later = finder.at(row + kAhead - kStep);
      unrolled<kStep>([&](Index k) __attribute__((always_inline)) {
        simd::prefetch(states + later[k], 0);
        if constexpr (64 % sizeof(State) != 0)
          simd::prefetch(states + later[k], lesser<Index>(sizeof(State) - 8, 64));
      });
    }
    if (row < 0) continue;
    for (const auto& later : next) simd::prefetch(later.data, row * later.pitch);
    if constexpr (Inputs == 2) simd::prefetch(terms.y, 8 * row + kFetchedBytes);
    const std::uint32_t* slots = finder.at(row);
    if constexpr (requires { typename State::template Gathered<Doubles>; }) {
      if (haveOwnCopies || areDistinct(slots)) [[likely]] {
        unrolled<kStep / kGathered>([&](Index k) __attribute__((always_inline)) {
          addGathered(states, slots + k * kGathered,
                      static_cast<const double*>(terms.x) + row + k * kGathered);
        });
        continue;
      }
    }
    addEach(slots, row, kStep);
  }
#pragma GCC unroll 1
  for (const std::uint32_t* slot = finder.at(row); row < terms.count; ++row)
    states[*slot++].add(termAt<In, Inputs>(terms, row));
  return finder.wereValid();
}

template <class Wide, int Inputs>
void addColumns(void* memory, const KeyedColumns& given) {
  const KeyedColumns in = given;
  const Index vectors = ceilDiv(in.count, kWidth);
  for (Index row = 0; row < in.rows; ++row) {
    Wide* states = static_cast<Wide*>(memory) + in.groups[row] * vectors;
    for (Index k = 0; k < vectors; ++k) {
      const Index column = lesser(k * kWidth, in.count - kWidth);
      const auto term = termsAt<Doubles, Inputs>(in.x.data, in.y.data, row * in.x.pitch + column,
                                                 row * in.y.pitch + column);
      simd::prefetch(in.x.data, 8 * ((row + 16) * in.x.pitch + column));
      if (in.gaps.data == nullptr) states[k].add(term);
      else addUnlessGap(states[k], term, simd::load<Doubles>(in.gaps.data + row * in.gaps.pitch + column));
    }
  }
}

}  // namespace ndfold::NDFOLD_ISA
