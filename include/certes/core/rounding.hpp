// Rounding of products such as 0.07 * 100, which is a little over 7 since a double cannot hold 0.07.
#pragma once

#include <cmath>

namespace certes::detail {

inline double round_up(double product) { return std::ceil(product - 1e-15 * std::abs(product)); }
inline double round_down(double product) { return -round_up(-product); }

}  // namespace certes::detail
