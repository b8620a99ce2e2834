// Tests whether a search's undecided runs depend on where they are made.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "certes/core/domains/point.hpp"

namespace certes::detail {

/// Tells runs that fail at random, wherever they are made, from runs that fail because of where they are made. The
/// second kind must count as the worst outcome of all, so that the search leaves. To count the first kind so would
/// drown the differences between good points in noise.
class SporadicFailures {
 public:
  /// Takes each request in turn. Returns whether its undecided runs are as many as chance would give at any point.
  bool explain(const Point& point, std::uint64_t count, std::uint64_t undecided);

 private:
  static constexpr double errors = 5;

  /// Sums for the Cochran-Armitage test of whether the rate of failures rises or falls with some number.
  struct Trend {
    double sum = 0;
    double squares = 0;
    double among_failed = 0;

    void add(double value, double runs, double failed) {
      sum += runs * value;
      squares += runs * value * value;
      among_failed += failed * value;
    }

    [[nodiscard]] bool shows(double runs, double rate) const {
      const double variance = rate * (1 - rate) * (squares - sum * sum / runs);
      return variance > 0 && std::abs(among_failed - rate * sum) > errors * std::sqrt(variance);
    }
  };

  Point origin_;
  std::vector<Trend> trends_;  // with each coordinate, with its square, and with time
  double runs_ = 0;
  double failed_ = 0;
  bool follow_a_trend_ = false;
};

}  // namespace certes::detail
