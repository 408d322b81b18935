#include "runtime/c_math.h"

#include <cmath>

#if defined(__GLIBC__) && defined(__x86_64__)
#define NDFOLD_OLDEST(name) __asm__(".symver " #name "," #name "@GLIBC_2.2.5")
#elif defined(__GLIBC__) && defined(__aarch64__)
#define NDFOLD_OLDEST(name) __asm__(".symver " #name "," #name "@GLIBC_2.17")
#else
#define NDFOLD_OLDEST(name) static_assert(true)
#endif

NDFOLD_OLDEST(log);
NDFOLD_OLDEST(exp);
NDFOLD_OLDEST(acosh);
NDFOLD_OLDEST(atanh);
NDFOLD_OLDEST(sinh);
NDFOLD_OLDEST(cosh);
NDFOLD_OLDEST(hypot);
NDFOLD_OLDEST(fmod);

namespace ndfold::c_math {

double log(double value) { return std::log(value); }
double tan(double value) { return std::tan(value); }
double arcsin(double value) { return std::asin(value); }
double arccos(double value) { return std::acos(value); }
double arctan(double value) { return std::atan(value); }
double arctan2(double y, double x) { return std::atan2(y, x); }
double sinh(double value) { return std::sinh(value); }
double cosh(double value) { return std::cosh(value); }
double arcsinh(double value) { return std::asinh(value); }
double arccosh(double value) { return std::acosh(value); }
double arctanh(double value) { return std::atanh(value); }
double exp(double value) { return std::exp(value); }
double log1p(double value) { return std::log1p(value); }
double hypot(double a, double b) { return std::hypot(a, b); }
double fmod(double a, double b) { return std::fmod(a, b); }

// Some libraries miss the root of a whole cube, such as 27, by a bit.
double cbrt(double value) {
  const double root = std::cbrt(value);
  const auto nearby = static_cast<double>(static_cast<float>(root));
  return std::abs(root) < 0x1p17 && nearby == std::floor(nearby) && nearby * nearby * nearby == value ? nearby
                                                                                                      : root;
}

}  // namespace ndfold::c_math
