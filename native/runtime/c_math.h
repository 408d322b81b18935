// The functions that come from the C library, by symbols that old versions of glibc have too.
#pragma once

namespace ndfold::c_math {

double log(double value);
double tan(double value);
double arcsin(double value);
double arccos(double value);
double arctan(double value);
double arctan2(double y, double x);
double sinh(double value);
double cosh(double value);
double arcsinh(double value);
double arccosh(double value);
double arctanh(double value);
double exp(double value);
double log1p(double value);
double cbrt(double value);
double hypot(double a, double b);
double fmod(double a, double b);

}  // namespace ndfold::c_math
