// Remembers the best point that a search has measured, so that its winner can be compared with it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>

#include "certes/core/tally.hpp"

namespace certes::detail {

/// Of all the requests of a search, the one whose runs best show a high mean. No winner should be clearly worse.
template <class Input>
class BestMeasured {
 public:
  explicit BestMeasured(bool yes_no) : yes_no_(yes_no) {}

  void add(const Input& input, const Moments& scores) {
    ++requests_;
    if (scores.decided() < fewest_runs || scores.undecided() > 0) return;
    if (input_ && (scores.mean() < mean_ - 3 * error_ || scores.mean() - 3 * error_of(scores) <= mean_ - 3 * error_))
      return;
    input_ = input;
    mean_ = scores.mean();
    error_ = error_of(scores);
    runs_ = scores.count();
  }

  /// Nothing until a request has had enough runs, all of them decided.
  [[nodiscard]] const std::optional<Input>& input() const { return input_; }
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] std::uint64_t runs() const { return runs_; }

  /// The true mean there is very likely above this. The luckiest of n requests is about √(2 ln n) standard errors high.
  [[nodiscard]] double lower_bound() const {
    if (!input_) return -infinity;
    return mean_ - (3 + std::sqrt(2 * std::log(static_cast<double>(requests_)))) * error_;
  }

 private:
  static constexpr std::uint64_t fewest_runs = 20;

  /// Scores of 0 or 1 that are nearly all alike understate their spread, so for those two runs are added each way.
  [[nodiscard]] double error_of(const Moments& scores) const {
    const auto runs = static_cast<double>(scores.decided());
    const double share = (scores.mean() * runs + 2) / (runs + 4);
    return std::sqrt((yes_no_ ? share * (1 - share) : scores.variance()) / runs);
  }

  bool yes_no_;
  std::optional<Input> input_;
  double mean_ = -infinity;
  double error_ = 0;
  std::uint64_t runs_ = 0;
  std::uint64_t requests_ = 0;
};

}  // namespace certes::detail
