// The likelihood of yes-or-no runs, when yes has the probability Φ(f) for a hidden number f.
#pragma once

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "certes/gp/prediction.hpp"

namespace certes::detail {

struct MeanAndVariance {
  double mean = 0;
  double variance = 1;
};

/// A normal prior on f, times the likelihood of some runs. Its logarithm is concave, so it has one peak.
class ProbitPosterior {
 public:
  ProbitPosterior(const MeanAndVariance& prior, double yes, double no) : prior_(prior), yes_(yes), no_(no) {}

  /// The normal law with the same mean and variance. Each side of the peak is integrated apart, since one may be a
  /// cliff and the other a long slope.
  [[nodiscard]] MeanAndVariance moments() const {
    using Rule = boost::math::quadrature::gauss<double, 20>;
    const auto [peak, width] = mode();
    const double top = log_density(peak);
    double mass = 0;
    double first = 0;
    double second = 0;
    for (const double side : {-1.0, 1.0}) {
      const double half = reach(peak, top, side * width) / 2;
      for (std::size_t node = 0; node < 2 * Rule::abscissa().size(); ++node) {
        const double offset = half * (1 + (node % 2 == 0 ? 1 : -1) * Rule::abscissa()[node / 2]);
        const double weight = std::abs(half) * Rule::weights()[node / 2] * std::exp(log_density(peak + offset) - top);
        mass += weight;
        first += weight * offset;
        second += weight * offset * offset;
      }
    }
    return {peak + first / mass, second / mass - (first / mass) * (first / mass)};
  }

 private:
  struct Peak {
    double at;
    double width;
  };

  [[nodiscard]] double log_density(double f) const {
    return (yes_ > 0 ? yes_ * log_normal_below(f) : 0) + (no_ > 0 ? no_ * log_normal_below(-f) : 0) -
           (f - prior_.mean) * (f - prior_.mean) / (2 * prior_.variance);
  }

  /// By Newton's method.
  [[nodiscard]] Peak mode() const {
    double f = yes_ > 0 && no_ > 0 ? 0 : prior_.mean;
    double curvature = 1;
    for (int step = 0; step < 100; ++step) {
      const double up = normal_hazard(-f);
      const double down = normal_hazard(f);
      curvature = yes_ * up * (up + f) + no_ * down * (down - f) + 1 / prior_.variance;
      const double move = (yes_ * up - no_ * down - (f - prior_.mean) / prior_.variance) / curvature;
      f += move;
      if (move * move * curvature < 1e-4) break;
    }
    return {f, 1 / std::sqrt(curvature)};
  }

  /// An offset from the peak, with the sign of `width`, beyond which there is next to no mass.
  [[nodiscard]] double reach(double peak, double top, double width) const {
    const auto beyond = [&](double offset) { return log_density(peak + offset) < top - 14; };
    double offset = 5.5 * width;
    while (!beyond(offset)) offset *= 1.5;
    while (beyond(offset / 1.5)) offset /= 1.5;
    return offset;
  }

  MeanAndVariance prior_;
  double yes_;
  double no_;
};

}  // namespace certes::detail
