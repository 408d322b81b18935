#include "runtime/scratch.h"

#include <new>

#include "runtime/new_memory.h"
#include "runtime/page_pool.h"

namespace ndfold {
namespace {

// A sanitizer build allocates exact sizes, so that it sees every overrun. MinGW keeps no blocks either, since
// it may free a thread_local before running its destructor.
#if defined(NDFOLD_SANITIZE) || defined(__MINGW32__)
constexpr Index kBlockBytes = -1;
#else
constexpr Index kBlockBytes = Index{512} << 10;
#endif

constexpr std::align_val_t kAlignment{64};

// A block's pages cost nothing until they are touched, so one size serves every small request.
struct SpareBlocks {
  static constexpr int kMost = 16;
  char* blocks[kMost] = {};
  int count = 0;

#if !defined(__MINGW32__)
  ~SpareBlocks() {
    while (count > 0) ::operator delete(blocks[--count], kAlignment);
  }
#endif
};

thread_local SpareBlocks spare;

}  // namespace

void Scratch::acquire(Index count) {
  if (data_ != nullptr) release();
  const Index capacity = greater(count, kBlockBytes);
  SpareBlocks& mine = spare;
  if (capacity > kBlockBytes) data_ = takePooled(capacity);
  pooled_ = data_ != nullptr;
  if (capacity == kBlockBytes && mine.count > 0) {
    data_ = mine.blocks[--mine.count];
  } else if (!pooled_) {
    data_ = static_cast<char*>(::operator new(capacity, kAlignment, std::nothrow));
    if (data_ == nullptr) throw std::bad_alloc();
    if (capacity > kBlockBytes) prepareNewMemory({data_, data_ + capacity}, true);
  }
  capacity_ = capacity;
}

void Scratch::release() {
  SpareBlocks& mine = spare;
  if (pooled_) releasePooled(data_, capacity_);
  else if (capacity_ == kBlockBytes && mine.count < SpareBlocks::kMost) mine.blocks[mine.count++] = data_;
  else ::operator delete(data_, kAlignment);
  data_ = nullptr;
  capacity_ = -1;
}

}  // namespace ndfold
