// Spares a Bayesian stopping rule from being evaluated after every outcome.
#pragma once

#include <cstdint>

namespace certes::detail {

/// Spares a costly stopping rule most of its evaluations. Where the counts at which a rule goes on form a convex set,
/// it cannot stop in the next s outcomes unless it would stop after s of one kind.
class Lookahead {
 public:
  /// Call after each outcome. `stops(more_yes, more_no)` applies the rule to the present counts plus these.
  template <class Rule>
  bool stops_now(const Rule& stops) {
    if (safe_ > 0) {
      --safe_;
      return false;
    }
    if (stops(0, 0)) return true;
    stride_ += 1 + stride_ / 4;
    while (stride_ > 0 && (stops(stride_, 0) || stops(0, stride_))) stride_ /= 2;
    safe_ = stride_;
    return false;
  }

 private:
  std::uint64_t safe_ = 0;
  std::uint64_t stride_ = 0;
};

}  // namespace certes::detail
