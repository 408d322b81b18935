#include "read/encodings.h"

#include "read/cell.h"
#include "runtime/thread_pool.h"
#include "simd/sixteen.h"

namespace ndfold {
namespace {

NDFOLD_INLINE char* putUtf8(char* to, std::uint32_t point) {
  const int more = (point >= 0x80 ? 1 : 0) + (point >= 0x800 ? 1 : 0) + (point >= 0x10000 ? 1 : 0);
  *to++ = static_cast<char>((more == 0 ? 0 : 0xFF80U >> more) | point >> (6 * more));
  for (int shift = 6 * more - 6; shift >= 0; shift -= 6)
    *to++ = static_cast<char>(0x80 | (point >> shift & 0x3F));
  return to;
}

// Each thread writes where its part could start at the latest, and the parts are then moved together.
// decode(part, begin, end, to) returns where it has written to.
template <class Decode>
Index decodeInParts(const View& target, const View& bytes, int parts, const Decode& decode) {
  require(target.isRun() && bytes.isRun() && target.dtype == DType::kUint8 && bytes.dtype == DType::kUint8 &&
              target.size() >= 3 * bytes.size() && !mayOverlap(target, bytes),
          "the arrays do not match");
  const auto edge = [&](Index part) {
    return part == parts ? bytes.size() : (bytes.size() * part / parts) & ~Index{1};
  };
  std::vector<char*> ends(parts);
  parallelTasks(parts, parts, [&](Index part) {
    ends[part] = decode(part, edge(part), edge(part + 1), target.data + 3 * edge(part));
  });
  Index size = ends[0] - target.data;
  for (Index part = 1; part < parts; ++part) {
    const char* start = target.data + 3 * edge(part);
    __builtin_memmove(target.data + size, start, ends[part] - start);
    size += ends[part] - start;
  }
  return size;
}

}  // namespace

Index decodeCodePage(const View& target, const View& bytes, const View& points, const View& counts) {
  require(points.isRun() && points.dtype == DType::kUint16 && points.size() == 128 && counts.isRun() &&
              counts.dtype == DType::kFloat64 && counts.size() == 3,
          "the arrays do not match");
  const int parts = threadsFor(bytes.size(), 4);
  const std::string_view text(bytes.data, bytes.size());
  std::vector<Index> found(Index{3} * parts, 0);
  const Index size = decodeInParts(target, bytes, parts, [&](Index part, Index at, Index end, char* to) {
    Index high = 0;
    Index valid = 0;
    Index inRuns = 0;
    while (at < end) {
      if (at + 16 <= end) {
        const sixteen::Bytes next = sixteen::load(&text[at]);
        __builtin_memcpy(to, &next, 16);
        const int plain = __builtin_ctz(sixteen::bitsOf(next) | 0x10000);
        at += plain;
        to += plain;
        if (plain == 16) continue;
      }
      const auto byte = static_cast<unsigned char>(text[at]);
      const std::uint32_t point = byte < 128 ? byte : points.as<std::uint16_t>()[byte - 128];
      if (point == 0xFFFD) *to++ = '\xFF';
      else to = putUtf8(to, point);
      if (byte >= 128) {
        ++high;
        valid += at + 1 < bytes.size() && (text[at + 1] & 0xC0) == 0x80
                     ? read::firstLetter(text.substr(at)).size
                     : 0;
        inRuns += at >= 3 && (text[at - 1] & text[at - 2] & text[at - 3] & 0x80) != 0 ? 1 : 0;
      }
      ++at;
    }
    found[3 * part] = high;
    found[3 * part + 1] = valid;
    found[3 * part + 2] = inRuns;
    return to;
  });
  for (std::size_t i = 0; i < found.size(); ++i) counts.as<double>()[i % 3] += static_cast<double>(found[i]);
  return size;
}

Index decodeUtf16(const View& target, const View& bytes, bool isBigEndian) {
  const auto unitAt = [&](Index at) -> std::uint32_t {
    if (at < 0 || at + 2 > bytes.size()) return 0;
    const auto unit = sixteen::load<std::uint16_t>(bytes.data + at);
    return isBigEndian ? __builtin_bswap16(unit) : unit;
  };
  return decodeInParts(
      target, bytes, threadsFor(bytes.size(), 4), [&](Index /*part*/, Index at, Index end, char* to) {
        using Units = std::uint16_t __attribute__((vector_size(32)));
        for (; at < end; at += 2) {
          for (int plain = 16; plain == 16 && at + 34 <= end; at += Index{2} * plain, to += plain) {
            Units units;
            __builtin_memcpy(&units, bytes.data + at, sizeof units);
            const auto first = __builtin_convertvector(units & 0xFF, sixteen::Bytes);
            const auto second = __builtin_convertvector(units >> 8, sixteen::Bytes);
            const sixteen::Bytes low = isBigEndian ? second : first;
            __builtin_memcpy(to, &low, 16);
            plain =
                __builtin_ctz(sixteen::bitsOf(low) | ~sixteen::bitsOf((isBigEndian ? first : second) == 0));
          }
          const std::uint32_t unit = unitAt(at);
          if (unit >> 10 == 0x36 && unitAt(at + 2) >> 10 == 0x37)
            to = putUtf8(to, 0x10000 + ((unit & 0x3FF) << 10 | (unitAt(at + 2) & 0x3FF)));
          else if (unit >> 11 != 0x1B && at + 2 <= end) to = putUtf8(to, unit);
          else if (unit >> 10 != 0x37 || unitAt(at - 2) >> 10 != 0x36) *to++ = '\xFF';
        }
        return to;
      });
}

}  // namespace ndfold
