#include "runtime/growing.h"

#include <new>

#include "runtime/page_pool.h"

namespace ndfold {

GrowingBytes::~GrowingBytes() {
  if (isPooled_) releasePooled(data_, capacity_);
  else ::operator delete(data_);
}

void GrowingBytes::grow(Index bytes, Index kept) {
  constexpr Index kPooledFrom = Index{16} << 10;
  GrowingBytes larger;
  larger.capacity_ = greater(bytes, 2 * capacity_);
  if (larger.capacity_ >= kPooledFrom) larger.data_ = takePooled(larger.capacity_);
  larger.isPooled_ = larger.data_ != nullptr;
  if (!larger.isPooled_) larger.data_ = static_cast<char*>(::operator new(larger.capacity_));
  if (kept > 0) __builtin_memcpy(larger.data_, data_, kept);
  swap(larger);
}

}  // namespace ndfold
