// Rising functions of a search's scores, under which a Gaussian process may fit them better (Snelson et al. 2003).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "certes/core/domains/point.hpp"
#include "certes/core/require.hpp"

namespace certes::detail {

/// The value that this share of the values lie below. There must be some.
inline double quantile_of(const Eigen::VectorXd& values, double share) {
  std::vector<double> sorted(values.begin(), values.end());
  const auto at = sorted.begin() + std::lround(share * static_cast<double>(sorted.size() - 1));
  std::nth_element(sorted.begin(), at, sorted.end());
  return *at;
}

/// Takes scores to numbers with a spread of 1. A positive strength squeezes the worst scores by a logarithm, as suits a
/// cost that runs over decades. A negative one squeezes the best, which turns a narrow peak into a wide hill.
class Warp {
 public:
  static constexpr int weakest = -2;
  static constexpr int strongest = 3;

  /// The scores must not all be equal. A model expects 0 far from every run, and most of a box is worse than the runs
  /// of a search, so 0 is put near the lowest score.
  Warp(int strength, const Eigen::VectorXd& scores)
      : side_(strength < 0 ? -1 : 1),
        end_(strength < 0 ? scores.minCoeff() : scores.maxCoeff()),
        range_(scores.maxCoeff() - scores.minCoeff()) {
    if (strength != 0) {
      constexpr std::array<double, 3> shares{0.25, 0.6, 0.85};
      const double share = shares[static_cast<std::size_t>(std::abs(strength) - 1)];
      knee_ = depth(quantile_of(scores, strength > 0 ? share : 1 - share));
      // On a plateau every quantile is at the end.
      if (knee_ == 0) knee_ = std::pow(0.2, std::abs(strength));
      if (strength < 0) knee_ = std::max(knee_, 1e-6);
    }
    const Eigen::VectorXd warped = scores.unaryExpr(*this);
    spread_ = std::sqrt((warped.array() - warped.mean()).square().mean());
    zero_ = std::lerp(warped.minCoeff(), warped.mean(), 0.2);
  }

  double operator()(double score) const {
    return (-side_ * (knee_ > 0 ? std::log(knee_ + depth(score)) : depth(score)) - zero_) / spread_;
  }

  [[nodiscard]] double score_of(double warped) const {
    const double bent = -side_ * (warped * spread_ + zero_);
    return end_ - side_ * range_ * (knee_ > 0 ? std::exp(bent) - knee_ : bent);
  }

  [[nodiscard]] double log_slope(double score) const {
    return -std::log(spread_) - std::log(range_) - (knee_ > 0 ? std::log(knee_ + depth(score)) : 0);
  }

  /// How much the slope changes, as a share of itself, over this width of warped scores.
  [[nodiscard]] double bend_over(double width) const { return knee_ > 0 ? width * spread_ : 0; }

 private:
  /// A logarithm has no room for scores beyond those that it was made for.
  [[nodiscard]] double depth(double score) const {
    return std::max(side_ * (end_ - score) / range_, knee_ > 0 ? -knee_ / 2 : -infinity);
  }

  double side_;
  double end_;  // the highest score or the lowest, from which depths are measured
  double range_;
  double knee_ = 0;  // the depth at which the logarithm sets in; 0 for none
  double zero_ = 0;
  double spread_ = 1;
};

}  // namespace certes::detail
