// The standard normal distribution function, which several folders need.
#pragma once

#include <cmath>
#include <numbers>

namespace certes::detail {

inline double normal_below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

}  // namespace certes::detail
