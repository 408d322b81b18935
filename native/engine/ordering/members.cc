#include "engine/ordering/members.h"

#include <algorithm>
#include <span>
#include <tuple>

#include "runtime/scratch.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

template <class T>
bool lookUp(std::uint8_t* flags, std::span<const T> values, std::span<const T> members) {
  const auto [lowest, highest] = std::ranges::minmax(members);
  const auto placeOf = [low = static_cast<BitsOf<T>>(lowest)](T value) -> std::uint64_t {
    return static_cast<BitsOf<T>>(static_cast<BitsOf<T>>(value) - low);
  };
  if (placeOf(highest) >= 8 * (values.size() + members.size())) return false;
  // The last place stands for all that lies outside.
  const std::uint64_t outside = placeOf(highest) + 1;
  Scratch memory;
  auto* table = memory.items<std::uint8_t>(static_cast<Index>(outside) + 1);
  std::fill_n(table, outside + 1, 0);
  for (const T member : members) table[lesser(placeOf(member), outside)] = 1;
  parallelRanges(std::ssize(values), threadsFor(std::ssize(values), 16), [=](Index begin, Index end) {
    // Copies that no store of a flag could change, so that they stay in registers.
    const auto [to, from, isMember, last, place] = std::tuple(flags, values.data(), table, outside, placeOf);
    for (Index i = begin; i < end; ++i) to[i] = isMember[lesser(place(from[i]), last)];
  });
  return true;
}

}  // namespace

bool findMembers(const View& out, const View& values, const View& members) {
  require(out.dtype == DType::kBool && out.isRun() && values.isRun() && values.hasShapeOf(out) &&
              members.isRun() && members.size() > 0 && members.dtype == values.dtype &&
              isInteger(values.dtype),
          "the arrays do not match");
  return withType(values.dtype, [&]<class T>(T) {
    if constexpr (kIsFloat<T> || kIsBool<T>) return false;
    else
      return lookUp<T>(out.as<std::uint8_t>(), {values.as<T>(), static_cast<std::size_t>(values.size())},
                       {members.as<T>(), static_cast<std::size_t>(members.size())});
  });
}

}  // namespace ndfold
