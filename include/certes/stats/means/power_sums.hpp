// Running moments up to the fourth, from which a mean with no range judges its skew and its tails.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "certes/core/compiler.hpp"

namespace certes::detail {

/// A power of two near this size. Dividing by it is exact, and keeps squares of very small or large numbers in range.
inline double unit_near(double size) { return std::ldexp(1.0, std::clamp(std::ilogb(size), -1000, 1000)); }

/// The first four moments of a sample, at any scale. Sums are taken about the first value, so a large mean costs no
/// precision, and in a unit that follows the values, so a fourth power neither overflows nor vanishes.
class PowerSums {
 public:
  void add(double value) {
    if (count_++ == 0) origin_ = value;
    const double offset = value - origin_;
    if (std::abs(offset) > reach_) [[unlikely]] {
      change_unit(offset);
    }
    const double scaled = offset * per_unit_;
    const double square = scaled * scaled;
    sums_[0] += scaled;
    sums_[1] += square;
    sums_[2] += square * scaled;
    sums_[3] += square * square;
  }

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] bool varied() const { return reach_ > 0; }
  [[nodiscard]] double mean() const { return count_ == 0 ? 0 : origin_ + shift() / per_unit_; }

  /// The root of the sum of squared distances from the mean.
  [[nodiscard]] double root_squares() const { return std::sqrt(squares()) / per_unit_; }

  /// The skewness of the mean, which is the sample's over the root of its size. It lies between -1 and 1.
  [[nodiscard]] double skewness_of_mean() const {
    const double cubes = sums_[2] - shift() * (3 * sums_[1] - 2 * shift() * sums_[0]);
    return squares() > 0 ? cubes / std::pow(squares(), 1.5) : 0;
  }

  /// The effective number of values among which the variance is shared: 1 if one holds it all, and a third of the
  /// sample for normal values.
  [[nodiscard]] double variance_holders() const {
    const double fourths = sums_[3] - shift() * (4 * sums_[2] - shift() * (6 * sums_[1] - 3 * shift() * sums_[0]));
    return fourths > 0 ? squares() * squares() / fourths : static_cast<double>(count_);
  }

 private:
  [[nodiscard]] double shift() const { return sums_[0] / static_cast<double>(count_); }
  [[nodiscard]] double squares() const { return varied() ? std::max(0.0, sums_[1] - sums_[0] * shift()) : 0; }

  CERTES_COLD void change_unit(double offset) {
    const double unit = unit_near(offset);
    const double ratio = varied() ? 1 / (unit * per_unit_) : 0;
    for (double factor = 1; double& sum : sums_) sum *= factor *= ratio;
    per_unit_ = 1 / unit;
    reach_ = 1024 * unit;
  }

  std::uint64_t count_ = 0;
  double origin_ = 0;
  double per_unit_ = 1;
  double reach_ = 0;  // the largest offset that the unit serves
  std::array<double, 4> sums_{};
};

}  // namespace certes::detail
