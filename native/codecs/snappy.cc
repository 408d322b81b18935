// Snappy's raw format: the size, and then tags that each give literals or a match.
#include "codecs/codecs.h"
#include "codecs/copies.h"

namespace ndfold::codecs {

bool expandSnappy(std::string_view input, std::span<char> output) {
  const char* from = input.data();
  const char* const inputEnd = from + input.size();
  std::uint64_t size = 0;
  for (int shift = 0; shift == 0 || (from[-1] & 0x80) != 0; shift += 7) {
    if (shift > 28) return false;
    size |= static_cast<std::uint64_t>(*from++ & 0x7F) << shift;
  }
  if (size != output.size()) return false;

  char* const start = output.data();
  char* const end = start + size;
  char* to = start;
  while (from < inputEnd) {
    const Index tag = static_cast<unsigned char>(*from++);
    const Index kind = tag & 3;
    Index count = (tag >> 2) + 1;
    if (kind == 0) {
      if (count > 60) [[unlikely]] {
        const Index bytes = count - 60;
        count = numberAt(from, bytes) + 1;
        from += bytes;
      }
      if (count > inputEnd - from || count > end - to) return false;
      copyLiterals(to, from, count);
      from += count;
    } else {
      // The two usual kinds of match alternate at random, so they are told apart with no branch.
      const Index bytes = kind + ((kind + 1) >> 2);
      const Index isShort = (kind >> 1) - 1;
      const Index distance = numberAt(from, bytes) | ((tag >> 5 << 8) & isShort);
      count ^= (count ^ (((tag >> 2) & 7) + 4)) & isShort;
      from += bytes;
      if (distance == 0 || distance > to - start || count > end - to) return false;
      copyMatch(to, distance, count);
    }
    to += count;
  }
  return from == inputEnd && to == end;
}

}  // namespace ndfold::codecs
