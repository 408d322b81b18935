#include "drivers/fold_table.h"

// What gains nothing from wide vectors is compiled only here.
#undef NDFOLD_ISA
#define NDFOLD_ISA portable

#include "folds/catalog.h"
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
  for (Index i = 0; i < count; ++i) {
    State& state = static_cast<State*>(states)[places != nullptr ? places[i] : i];
    const State other = static_cast<const State*>(others)[i];
    const State before = state;
    state.merge(other);
    if constexpr (HasOrigin<State>) {
      if (!state.lostDigits()) continue;
      state = State{state.centred()};
      state.merge(before);
      state.merge(other);
    }
  }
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

template <class Fold>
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
                    .slide = slide<Fold>,
                    .loops = {}};
  if constexpr (HasOrigin<State>) kernel.restart = restart<State>;
  if constexpr (requires(State state) { state.isSound(); })
    kernel.isSound = [](const void* state) { return static_cast<const State*>(state)->isSound(); };
  return kernel;
}

template <class... Folds>
std::span<const FoldKernel> kernelsOf(folds::List<Folds...> /*all*/) {
  static constexpr FoldKernel kKernels[] = {kernelOf<Folds>()...};
  return kKernels;
}

}  // namespace

std::span<const FoldKernel> allFolds() { return kernelsOf(folds::All{}); }

FoldKernel foldKernel(Index fold, const FoldSupport& support) {
  require(fold >= 0 && fold < std::ssize(allFolds()), "there is no such fold");
  FoldKernel kernel = allFolds()[fold];
  kernel.loops = support.loopsOf(fold);
  return kernel;
}

}  // namespace ndfold
