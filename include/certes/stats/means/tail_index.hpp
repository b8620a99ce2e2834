// Detects a tail too heavy for a mean's interval to be trusted.
#pragma once

#include <cstddef>
#include <vector>

#include "certes/core/require.hpp"

namespace certes::detail {

/// Hill's estimate of how fast a law's upper tail falls: as x to the power of minus this. Below 2 there is no variance,
/// though a sample that happens to lack a huge value looks as if there were.
class TailIndex {
 public:
  void add(double value) {
    if (value > least_kept_) [[unlikely]] {
      keep(value);
    }
  }

  /// Infinite if too few values lie above the centre.
  [[nodiscard]] double about(double centre) const;

 private:
  static constexpr std::size_t kept = 65;

  void keep(double value);

  std::vector<double> largest_;  // highest first
  double least_kept_ = -infinity;
};

}  // namespace certes::detail
