// The fields of a table in JSON, and how a thread tells them by their keys.
#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "keys/dictionary.h"

namespace ndfold::read::json {

inline constexpr Index kMostFields = 10000;
inline constexpr Index kLongestName = 4096;

// In place of a field's number.
inline constexpr int kUnwanted = -1;
inline constexpr int kTooMany = -2;
inline constexpr int kTooLong = -3;
inline constexpr int kNoParent = -4;

// Fields are numbered from 0, and named by their paths. Any thread may ask.
class Fields {
 public:
  // With `takesAll`, any other name becomes a field when it is met.
  Fields(const std::vector<std::string>& names, bool takesAll);

  // The key is as the file spells it.
  int find(int parent, std::string_view key);

  // These two are not for use during a scan.
  [[nodiscard]] Index count() const { return std::ssize(names_); }
  [[nodiscard]] const std::string& nameOf(Index field) const { return *names_[field]; }

 private:
  int add(const std::string& name);

  bool takesAll_;
  std::mutex mutex_;
  std::map<std::string, int> numbers_;
  std::vector<const std::string*> names_;
};

// The keys that one thread has met. Each remembers the one that followed it, which is mostly the one that
// follows it next time, so that a key costs one comparison.
class Keys {
 public:
  struct Key {
    char lead[32];  // With its quotes, its colon and perhaps a space.
    int size;       // Of the lead.
    int parent;     // A field, or kNoParent. It is kUnwanted if there is no lead.
    int field;
    std::uint32_t next;
    std::uint32_t firstInside;

    [[nodiscard]] NDFOLD_INLINE bool isAt(const char* at, int ownParent) const {
      const std::uint64_t same = sixteen::bitsOf(sixteen::load(at) == sixteen::load(lead)) |
                                 sixteen::bitsOf(sixteen::load(at + 16) == sixteen::load(lead + 16)) << 16;
      return (__builtin_ctzll(~same) >= size) & (parent == ownParent);
    }
  };

  Keys(Fields& fields, std::uint64_t seed);

  // Number 0 is no key, and stands for the row itself. A reference lasts until the next `find`.
  NDFOLD_INLINE Key& operator[](std::uint32_t number) { return keys_[number]; }

  // The key lies in the text, between its quotes.
  std::uint32_t find(int parent, std::string_view key);

 private:
  Fields& fields_;
  std::uint64_t seed_;
  Dictionary known_{seed_};
  std::vector<Key> keys_;
};

}  // namespace ndfold::read::json
