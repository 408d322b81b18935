// GCC 11's std::allocator calls a function that older systems' libstdc++ lacks, so the binary has its own.
#include <memory>
#include <new>

#if defined(__GLIBC__) && defined(__GLIBCXX__)
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming, cert-dcl58-cpp)
void std::__throw_bad_array_new_length() { throw std::bad_array_new_length(); }
#endif
