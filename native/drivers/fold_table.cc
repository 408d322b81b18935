#include "drivers/fold_table.h"

#include "runtime/cpu.h"

// What gains nothing from wide vectors is compiled only here.
#undef NDFOLD_ISA
#define NDFOLD_ISA portable

#include "folds/catalog.h"
#include "folds/lasting.h"
#include "kernels/window_rows.h"

namespace ndfold {
namespace {

using namespace portable;

template <class State>
void start(void* states, Index count) {
  for (Index i = 0; i < count; ++i) static_cast<State*>(states)[i] = folds::emptyState<State>();
}

template <class State>
void merge(void* states, const void* later, Index count) {
  NDFOLD_INDEPENDENT_ITERATIONS
  for (Index i = 0; i < count; ++i) static_cast<State*>(states)[i].merge(static_cast<const State*>(later)[i]);
}

template <class State>
void mergeInto(void* states, const std::uint32_t* places, const void* others, Index count) {
  for (Index i = 0; i < count; ++i)
    folds::mergeApart(static_cast<State*>(states)[places != nullptr ? places[i] : i],
                      State{static_cast<const State*>(others)[i]});
}

// Calls add(state, row).
template <class State, class Add>
NDFOLD_INLINE void forEachChosen(void* memory, const ChosenRows chosen, const double* gaps, const Add add) {
  auto* states = static_cast<State*>(memory);
  if (!chosen.fetchesStates && gaps == nullptr && chosen.count == ChosenRows::kMostInBlock) {
#pragma GCC unroll 2
    for (Index row = 0; row < ChosenRows::kMostInBlock; ++row) add(states[chosen.groups[row]], row);
    return;
  }
  for (Index i = 0; i < chosen.count; ++i) {
    // It may be a stale group, which is harmless to ask for.
    const auto later = Index{chosen.groups[i + ChosenRows::kAhead]} * Index{sizeof(State)};
    simd::prefetch(states, later);
    if constexpr (sizeof(State) > 16) simd::prefetch(states, later + lesser<Index>(sizeof(State) - 8, 120));
    if (gaps == nullptr || !__builtin_isnan(gaps[chosen.rows[i]]))
      add(states[chosen.groups[i]], chosen.rows[i]);
  }
}

template <class State, class In, int Inputs>
void addRows(void* states, const ChosenRows& chosen, const TermBlock& terms) {
  forEachChosen<State>(states, chosen, terms.gaps,
                       [terms](State& state, Index row)
                           __attribute__((always_inline)) { state.add(termAt<In, Inputs>(terms, row)); });
}

using folds::sum::BinnedTotal;

__attribute__((noinline)) void addUncut(BinnedTotal& total, double term) { total.add({term, 0, 0}); }

template <>
void addRows<BinnedTotal, double, 1>(void* states, const ChosenRows& chosen, const TermBlock& terms) {
  const auto* x = static_cast<const double*>(terms.x);
  Index cuts[3][ChosenRows::kMostInBlock];
  kernels().folds->cutTerms(cuts[0], cuts[1], cuts[2], x, terms.count);
  forEachChosen<BinnedTotal>(states, chosen, terms.gaps,
                             [&cuts, x](BinnedTotal& total, Index row) __attribute__((always_inline)) {
                               if (!total.addCut(cuts[0][row], cuts[1][row], cuts[2][row]))
                                 addUncut(total, x[row]);
                             });
}

template <class State>
bool restart(void* starts, const void* memory, Index count) {
  const auto* states = static_cast<const State*>(memory);
  bool anyLost = false;
  for (Index i = 0; i < count; ++i) {
    const bool lost = states[i].lostDigits();
    anyLost |= lost;
    if (starts != nullptr)
      static_cast<State*>(starts)[i] = lost ? State{states[i].centred()} : folds::emptyState<State>();
  }
  return anyLost;
}

template <class Fold>
void finish(void* results, const void* states, Index count, const void* initial, Ending& given) {
  using In = typename Fold::In;
  using State = StateOf<Fold>;
  Ending ending = given;
  const auto start = initialState<State, In, In>(initial);
  for (Index i = 0; i < count; ++i) {
    State state = static_cast<const State*>(states)[i];
    if (initial != nullptr) state.merge(start);
    static_cast<typename Fold::Out*>(results)[i] = Fold::finish(state, ending);
  }
  given.failed = ending.failed;
}

template <class Fold, bool Lasts>
constexpr FoldKernel kernelOf() {
  using State = StateOf<Fold>;
  static_assert(std::is_trivially_copyable_v<State> && alignof(State) == sizeof(std::uint64_t));
  FoldKernel kernel{.name = Fold::kName,
                    .input = kDTypeOf<typename Fold::In>,
                    .result = kDTypeOf<typename Fold::Out>,
                    .inputs = Fold::kInputs,
                    .givesRows = Fold::kGivesRows,
                    .order = orderOf<State>(),
                    .stateSize = sizeof(State),
                    .movingStateSize = sizeof(MovingStateOf<Fold>),
                    .start = start<State>,
                    .merge = merge<State>,
                    .mergeInto = mergeInto<State>,
                    .restart = nullptr,
                    .finish = finish<Fold>,
                    .isSound = nullptr,
                    .slide = nullptr,
                    .loops = {},
                    .addRows = nullptr};
  if constexpr (Lasts) kernel.addRows = addRows<State, typename Fold::In, Fold::kInputs>;
  else kernel.slide = slide<Fold>;
  if constexpr (HasOrigin<State>) kernel.restart = restart<State>;
  if constexpr (requires(State state) { state.isSound(); })
    kernel.isSound = [](const void* state) { return static_cast<const State*>(state)->isSound(); };
  return kernel;
}

template <bool Lasts, class... Folds>
std::span<const FoldKernel> kernelsOf(folds::List<Folds...> /*all*/) {
  static constexpr FoldKernel kKernels[] = {
      kernelOf<std::conditional_t<Lasts, folds::Lasting<Folds>, Folds>, Lasts>()...};
  return kKernels;
}

template <class Lasting, class Plain>
void absorb(void* states, const void* plain, Index count) {
  for (Index i = 0; i < count; ++i) {
    Lasting& state = static_cast<Lasting*>(states)[i];
    if constexpr (std::is_same_v<Lasting, Plain>) state.merge(static_cast<const Plain*>(plain)[i]);
    else state.absorb(static_cast<const Plain*>(plain)[i]);
  }
}

template <class... Folds>
Absorber absorberAmong(folds::List<Folds...> /*all*/, Index fold) {
  static constexpr Absorber kAll[] = {absorb<StateOf<folds::Lasting<Folds>>, StateOf<Folds>>...};
  return kAll[fold];
}

}  // namespace

Absorber absorberOf(Index fold) { return absorberAmong(folds::All{}, fold); }

std::span<const FoldKernel> allFolds() { return kernelsOf<false>(folds::All{}); }

std::span<const FoldKernel> lastingFolds() { return kernelsOf<true>(folds::All{}); }

FoldKernel foldKernel(Index fold, const FoldSupport& support) {
  require(fold >= 0 && fold < std::ssize(allFolds()), "there is no such fold");
  FoldKernel kernel = allFolds()[fold];
  kernel.loops = support.loopsOf(fold);
  return kernel;
}

}  // namespace ndfold
