// The special functions of beta.hpp, by Boost.Math.
#pragma once

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>

#include "certes/core/compiler.hpp"
#include "certes/stats/beta.hpp"

namespace certes::detail {

/// Boost works in long double unless told otherwise, at four times the cost.
using MathPolicy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

CERTES_DEFINE double Beta::below(double x) const { return boost::math::ibeta(a, b, x, MathPolicy()); }
CERTES_DEFINE double Beta::above(double x) const { return boost::math::ibetac(a, b, x, MathPolicy()); }

/// By a bracket, which cannot fail. Boost 1.74's `ibeta_inv` throws for some shapes, and misses the root for others.
CERTES_COLD CERTES_DEFINE double Beta::quantile(double tail, int side) const {
  const auto excess = [&](double x) { return (side < 0 ? below(x) : above(x)) - tail; };
  const double deviation = std::sqrt(a * b / (a + b + 1)) / (a + b);
  double inner = side < 0 ? 1 : 0;
  double outer = mean();
  for (double step = deviation; excess(outer) > 0; step *= 2) {
    inner = std::exchange(outer, std::clamp(mean() + side * step, 0.0, 1.0));
  }
  std::uintmax_t most_steps = 200;
  const auto [low, high] = boost::math::tools::toms748_solve(excess, std::min(inner, outer), std::max(inner, outer),
                                                             boost::math::tools::eps_tolerance<double>(), most_steps);
  return side < 0 ? low : high;
}

CERTES_DEFINE double normal_quantile(double tail) {
  return std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail, MathPolicy());
}

CERTES_DEFINE double student_quantile(double tail, double freedom) {
  const double share = Beta{0.5, freedom / 2}.upper_quantile(2 * tail);
  const double rest = share < 0.9 ? 1 - share : Beta{freedom / 2, 0.5}.lower_quantile(2 * tail);
  return std::sqrt(freedom * share / rest);
}

}  // namespace certes::detail
