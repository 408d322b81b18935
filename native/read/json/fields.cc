#include "read/json/fields.h"

#include "read/json/tokens.h"

namespace ndfold::read::json {

Fields::Fields(const std::vector<std::string>& names, bool takesAll) : takesAll_(takesAll) {
  for (const std::string& name : names) add(name);
}

int Fields::add(const std::string& name) {
  const auto [entry, isNew] = numbers_.emplace(name, count());
  if (isNew) names_.push_back(&entry->first);
  return entry->second;
}

int Fields::find(int parent, std::string_view key) {
  std::string room;
  const std::string_view own = unescaped(key, room);
  const std::scoped_lock lock(mutex_);
  const std::string name = (parent == kNoParent ? "" : nameOf(parent) + '.').append(own);
  if (const auto found = numbers_.find(name); found != numbers_.end()) return found->second;
  if (!takesAll_) return kUnwanted;
  return std::ssize(name) > kLongestName ? kTooLong : count() == kMostFields ? kTooMany : add(name);
}

Keys::Keys(Fields& fields, std::uint64_t seed)
    : fields_(fields), seed_(seed), keys_{Key{{}, 0, kUnwanted, kUnwanted, 0, 0}} {}

std::uint32_t Keys::find(int parent, std::string_view key) {
  // Keys may be ids, and so without end. Forgetting them is safe, since a link is only a guess.
  if (known_.count() > 4 * kMostFields || known_.textBytes() > Index{8} << 20) known_ = Dictionary(seed_);
  const Index before = known_.count();
  // One text has another hash under each parent, and so another number.
  const Index number = 1 + known_.numberOf(key, known_.hashOf(key) ^ (parent * 0x9E3779B1U));
  if (number <= before) return number;
  keys_.resize(greater(number + 1, std::ssize(keys_)));
  const char* colon = key.data() + key.size() + 1;
  const bool hasLead = key.size() <= 28 && *colon == ':';
  Key& own = keys_[number];
  own = {{}, 0, hasLead ? parent : kUnwanted, fields_.find(parent, key), 0, 0};
  own.size = hasLead ? static_cast<int>(key.size()) + (colon[1] == ' ' ? 4 : 3) : 0;
  __builtin_memcpy(own.lead, key.data() - 1, own.size);
  return number;
}

}  // namespace ndfold::read::json
