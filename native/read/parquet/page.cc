#include "read/parquet/page.h"

#include <bit>

#include "codecs/codecs.h"

namespace ndfold::read::parquet {
namespace {

static_assert(kTextPadding >= codecs::kSlack);

constexpr const char* kWrongEncoding = "a page's encoding does not suit its type";

// Calls work(a zero of the unsigned type that has this width).
template <class Work>
NDFOLD_INLINE void withWidth(Index width, const Work& work) {
  if (width == 8) work(std::uint64_t{0});
  else if (width == 4) work(std::uint32_t{0});
  else if (width == 2) work(std::uint16_t{0});
  else work(std::uint8_t{0});
}

// The values are at the start, and move to their rows from the last one back.
template <class T>
void spread(T* values, Index count, const std::uint8_t* gaps, Index rows, T filler) {
  Index row = rows;
  while (count > 0 && count < row) {
    const T isGap = -T{gaps[--row]};
    values[row] = values[count - 1] ^ ((values[count - 1] ^ filler) & isGap);
    count -= 1 - (isGap & 1);
  }
  if (count == 0) std::fill_n(values, row, filler);
}

// Each value follows its size. The cells count from `start`.
NDFOLD_INLINE void cutSized(const char* start, std::string_view& input, Cell* cells, Index count) {
  Index at = input.data() - start;
  const Index end = at + std::ssize(input);
  for (Index i = 0; i < count; ++i) {
    const Index first = at + 4;
    at = first + sixteen::load<std::uint32_t>(start + at);
    expect(at <= end);
    cells[i] = {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(at)};
  }
  input = {start + at, static_cast<std::size_t>(end - at)};
}

}  // namespace

// `room` is only used if it is compressed.
std::string_view PageReader::expanded(char* room) const {
  expect(!page_.checked || codecs::crc32(*page_.checked) == static_cast<std::uint32_t>(page_.crc),
         "a page's checksum is wrong");
  if (page_.codec == Codec::kNone) return page_.bytes;
  const auto expand = page_.codec == Codec::kSnappy ? codecs::expandSnappy
                      : page_.codec == Codec::kZstd ? codecs::expandZstd
                      : page_.codec == Codec::kLz4  ? codecs::expandLz4
                                                    : codecs::expandHadoopLz4;
  expect(page_.size == 0 || expand(page_.bytes, std::span(room, page_.size)), "a page cannot be expanded");
  return {room, static_cast<std::size_t>(page_.size)};
}

int PageReader::readDictionary(PageDictionary& dictionary) {
  const Index count = page_.count;
  dictionary.bytes.reserve(page_.size + kTextPadding, 0);
  char* const bytes = dictionary.bytes.data();
  std::string_view input = expanded(bytes);
  const Index leastBits = column_.reading == Reading::kBool ? 1 : column_.width == 0 ? 32 : 8 * column_.width;
  expect(count <= 8 * std::ssize(input) / leastBits);
  dictionary.count = count;
  dictionary.values.reserve(8 + count * column_.resultWidth(), 0);
  if (!column_.givesTexts()) {
    readValues(input, count, dictionary.values.data());
    dictionary.bytes = {};
    return values_.findings;
  }
  if (input.data() != bytes)
    input = {static_cast<char*>(__builtin_memcpy(bytes, input.data(), input.size())), input.size()};
  Cell* cells = dictionary.cells.room(count);
  if (column_.width == 0) cutSized(bytes, input, cells, count);
  for (Index i = 0; column_.width > 0 && i < count; ++i)
    cells[i] = {static_cast<std::uint32_t>(i * column_.width),
                static_cast<std::uint32_t>((i + 1) * column_.width)};
  std::fill_n(reinterpret_cast<std::int32_t*>(dictionary.values.data()), count, PageDictionary::kUnused);
  return 0;
}

int PageReader::readRows(PageDictionary* dictionary) {
  std::string_view input =
      expanded(page_.codec == Codec::kNone ? nullptr : body_.bytes(page_.size + kTextPadding));
  const Index count = readLevels(input);
  if (count > 0 &&
      (page_.encoding == Encoding::kDictionary || page_.encoding == Encoding::kPlainDictionary)) {
    expect(dictionary != nullptr, "its dictionary is missing");
    lookUp(input, count, *dictionary);
  } else if (count > 0) {
    readValues(input, count, page_.target);
  }
  if (count == page_.taken) return values_.findings;
  withWidth(column_.resultWidth(), [&]<class T>(T /*zero*/) {
    spread(reinterpret_cast<T*>(page_.target), count, gaps_, page_.taken, static_cast<T>(column_.filler));
  });
  return values_.findings | kHasGaps;
}

// A row has a value if its level is the column's depth. Gives how many do.
Index PageReader::readLevels(std::string_view& input) {
  const Index rows = page_.taken;
  if (column_.depth == 0) return rows;
  const auto depth = static_cast<std::uint32_t>(column_.depth);
  const auto width = static_cast<Index>(std::bit_width(depth));
  // The oldest form has no runs, and its highest bits first.
  const bool isOld = !page_.levels && page_.levelEncoding == Encoding::kBitPacked;
  const std::string_view bytes = page_.levels ? *page_.levels
                                 : isOld      ? takeBytes(input, ceilDiv(page_.count * width, 8))
                                              : takeSized(input);
  Runs runs(bytes, width);
  if (!isOld && runs.areAll(depth, rows)) return rows;
  gaps_ = page_.gaps != nullptr ? page_.gaps : ownGaps_.items<std::uint8_t>(rows);
  Index count = 0;
  std::uint32_t levels[kBlockRows];
  for (Index first = 0; first < rows; first += kBlockRows) {
    const Index size = lesser(kBlockRows, rows - first);
    if (!isOld) runs.read(levels, size);
    for (Index i = 0, at = first * width; isOld && i < size; ++i, at += width)
      levels[i] =
          __builtin_bswap32(sixteen::load<std::uint32_t>(bytes.data() + at / 8)) << (at % 8) >> (32 - width);
    std::uint8_t* gaps = gaps_ + first;
    std::uint32_t present = 0;
    std::uint32_t tooDeep = 0;
    for (Index i = 0; i < size; ++i) {
      gaps[i] = levels[i] != depth ? 1 : 0;
      present += levels[i] == depth ? 1 : 0;
      tooDeep |= levels[i] > depth ? 1 : 0;
    }
    expect(tooDeep == 0, "a value is deeper than its column");
    count += present;
  }
  return count;
}

void PageReader::readValues(std::string_view input, Index count, char* to) {
  if (page_.encoding == Encoding::kDeltaTexts) return readSharedStarts(input, count, to);
  if (column_.width == 0) return readVarying(input, count, to);
  const bool isAsStored = column_.reading <= Reading::kBool;
  const char* plain = readFixed(input, count, isAsStored ? to : nullptr);
  if (plain != to) values_.convert(plain, count, to);
}

// Gives the values side by side. If they have to be unpacked, it is to `room`, unless that is null.
const char* PageReader::readFixed(std::string_view input, Index count, char* room) {
  const Index width = column_.width;
  const bool isBool = column_.reading == Reading::kBool;
  if (page_.encoding == Encoding::kPlain && !isBool) return takeBytes(input, count * width).data();
  const bool isWord = width == 4 || width == 8;
  expect(isBool || isWord || count <= std::ssize(input) / width);
  if (room == nullptr) room = plain_.bytes(count * width + kTextPadding);
  if (isBool && page_.encoding == Encoding::kRuns) {
    Runs runs(takeSized(input), 1);
    std::uint32_t bits[kBlockRows];
    for (Index first = 0; first < count; first += kBlockRows) {
      const Index size = lesser(kBlockRows, count - first);
      runs.read(bits, size);
      for (Index i = 0; i < size; ++i) room[first + i] = static_cast<char>(bits[i] & 1);
    }
  } else if (isBool) {
    expect(page_.encoding == Encoding::kPlain, kWrongEncoding);
    const char* bits = takeBytes(input, ceilDiv(count, 8)).data();
    for (Index i = 0; i < count; ++i) room[i] = static_cast<char>((bits[i >> 3] >> (i & 7)) & 1);
  } else if (page_.encoding == Encoding::kSplitBytes) {
    joinBytes(input, room, count, width);
  } else if (page_.encoding == Encoding::kDeltas && isWord) {
    readDeltas(input, room, count, width);
  } else {
    expect(page_.encoding == Encoding::kAlp && isWord, kWrongEncoding);
    readAlp(input, room, count, width);
  }
  return room;
}

void PageReader::readVarying(std::string_view input, Index count, char* to) {
  const char* const start = input.data();
  const bool hasSizesFirst = page_.encoding == Encoding::kDeltaLengths;
  expect(hasSizesFirst || page_.encoding == Encoding::kPlain, kWrongEncoding);
  auto* sizes = plain_.items<std::uint32_t>(hasSizesFirst ? count : 0);
  if (hasSizesFirst) readDeltas(input, reinterpret_cast<char*>(sizes), count, 4);
  Cell cells[kBlockRows];
  for (Index first = 0; first < count; first += kBlockRows) {
    const Index size = lesser(kBlockRows, count - first);
    if (!hasSizesFirst) cutSized(start, input, cells, size);
    for (Index i = 0; hasSizesFirst && i < size; ++i) {
      cells[i].start = takeBytes(input, sizes[first + i]).data() - start;
      cells[i].end = input.data() - start;
    }
    values_.convert(start, std::span(cells, size), to + first * column_.resultWidth());
  }
}

// Each value starts with so many bytes of the one before it.
void PageReader::readSharedStarts(std::string_view input, Index count, char* to) {
  constexpr Index kMostHeld = Index{1} << 20;
  auto* shared = plain_.items<std::uint32_t>(2 * count);
  std::uint32_t* added = shared + count;
  for (std::uint32_t* sizes : {shared, added}) readDeltas(input, reinterpret_cast<char*>(sizes), count, 4);
  Growing<char> text;
  Cell cells[kBlockRows];
  Cell last{0, 0};
  for (Index i = 0, held = 0, total = 0; i < count; ++i) {
    const std::string_view rest = takeBytes(input, added[i]);
    const Index size = Index{shared[i]} + added[i];
    expect(shared[i] <= last.end - last.start && (column_.width == 0 || size == column_.width),
           "a value has the wrong length");
    expect((total += size) <= column_.mostBytes, "its texts would take more than maxBytes");
    char* next = text.room(size + kTextPadding);
    __builtin_memcpy(next, text.data() + last.start, shared[i]);
    __builtin_memcpy(next + shared[i], rest.data(), rest.size());
    text.size += size;
    if (text.size >> 32 != 0) throw std::bad_alloc();
    last =
        cells[held++] = {static_cast<std::uint32_t>(text.size - size), static_cast<std::uint32_t>(text.size)};
    if (held < kBlockRows && text.size < kMostHeld && i + 1 < count) continue;
    if (column_.width > 0) values_.convert(text.data() + cells[0].start, held, to);
    else values_.convert(text.data(), std::span(cells, held), to);
    to += std::exchange(held, 0) * column_.resultWidth();
    __builtin_memmove(text.data(), next, size);
    text.size = size;
    last = {0, static_cast<std::uint32_t>(size)};
  }
}

void PageReader::lookUp(std::string_view input, Index count, PageDictionary& dictionary) {
  const Index width = static_cast<unsigned char>(takeBytes(input, 1)[0]);
  Runs runs(input, width);
  std::uint32_t numbers[kBlockRows];
  for (Index first = 0; first < count; first += kBlockRows) {
    const Index size = lesser(kBlockRows, count - first);
    runs.read(numbers, size);
    const auto limit = static_cast<std::uint32_t>(dictionary.count);
    std::uint32_t outside = 0;
    for (Index i = 0; i < size; ++i) outside |= numbers[i] >= limit ? 1 : 0;
    expect(outside == 0, "a value is not in its dictionary");
    if (column_.givesTexts()) {
      lookUpTexts(numbers, size, dictionary, reinterpret_cast<std::int32_t*>(page_.target) + first);
      continue;
    }
    withWidth(column_.resultWidth(), [&]<class T>(T /*zero*/) {
      const T* values = reinterpret_cast<const T*>(dictionary.values.data());
      T* to = reinterpret_cast<T*>(page_.target) + first;
#pragma GCC unroll 4
      for (Index i = 0; i < size; ++i) to[i] = values[numbers[i]];
    });
  }
}

// Two threads may give one text a code each. Either will do, since sorting the texts joins them.
void PageReader::lookUpTexts(const std::uint32_t* numbers, Index count, PageDictionary& dictionary,
                             std::int32_t* codes) {
  auto* known = reinterpret_cast<std::int32_t*>(dictionary.values.data());
  std::int32_t seen = 0;
#pragma GCC unroll 4
  for (Index i = 0; i < count; ++i) seen |= codes[i] = __atomic_load_n(known + numbers[i], __ATOMIC_RELAXED);
  if (seen >= 0) return;
  Cell cells[kBlockRows];
  std::int32_t made[kBlockRows];
  Index unused = 0;
  for (Index i = 0; i < count; ++i) {
    if (codes[i] < 0) cells[unused++] = dictionary.cells[numbers[i]];
  }
  values_.convert(dictionary.bytes.data(), std::span(cells, unused), reinterpret_cast<char*>(made));
  for (Index i = count - 1; i >= 0; --i) {
    if (codes[i] < 0) __atomic_store_n(known + numbers[i], codes[i] = made[--unused], __ATOMIC_RELAXED);
  }
}

}  // namespace ndfold::read::parquet
