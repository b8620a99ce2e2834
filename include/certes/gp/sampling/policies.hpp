// The policies that Quindlen, Topcu, Chowdhary and How compare.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "certes/gp/nearest.hpp"
#include "certes/gp/sampling/candidates.hpp"

namespace certes {
namespace detail {

using Score = double (*)(const Prediction&);

inline std::vector<double> scores_of(const std::vector<Prediction>& predictions, Score score) {
  std::vector<double> scores(predictions.size());
  std::ranges::transform(predictions, scores.begin(), score);
  return scores;
}

/// The indices of the `count` highest scores, highest first. Of equal ones the earlier wins.
inline std::vector<std::size_t> highest(std::vector<double> scores, std::size_t count) {
  for (double& score : scores) score = -score;
  return nearest(scores, count);
}

/// Weights from their logarithms, the largest being 1.
inline std::vector<double> relative_weights(std::vector<double> logarithms) {
  const double largest = std::ranges::max(logarithms);
  for (double& value : logarithms) value = std::exp(value - largest);
  return logarithms;
}

/// One candidate is the one of most weight (Algorithm 1). For more, it draws 1,000 in proportion to their weight, and
/// from those a k-DPP whose kernel is the prior correlation (Algorithm 2).
std::vector<std::size_t> heavy_and_diverse(const Candidates& candidates, Score log_weight, std::size_t count, Rng& rng);

}  // namespace detail

/// The paper's policy: points where one more run would most lower the variance of the probability there (eq. 9).
struct VarianceReduction {
  [[nodiscard]] std::vector<std::size_t> choose(const Candidates& candidates, std::size_t count, Rng& rng) const {
    return detail::heavy_and_diverse(candidates, detail::log_variance_reduction, count, rng);
  }
};

/// Points where the mean margin is least certain, however far it is from 0.
struct LargestVariance {
  [[nodiscard]] std::vector<std::size_t> choose(const Candidates& candidates, std::size_t count, Rng& rng) const {
    const auto log_variance = [](const Prediction& at) { return 2 * std::log(at.uncertainty); };
    return detail::heavy_and_diverse(candidates, log_variance, count, rng);
  }
};

/// The points whose mean margin is nearest 0, however certain it is.
struct SmallestMean {
  [[nodiscard]] std::vector<std::size_t> choose(const Candidates& candidates, std::size_t count, Rng& /*rng*/) const {
    const auto nearness = [](const Prediction& at) { return -std::abs(at.mean); };
    return detail::highest(detail::scores_of(candidates.predictions, nearness), count);
  }
};

/// Points at random, whatever the model believes.
struct RandomPoints {
  [[nodiscard]] std::vector<std::size_t> choose(const Candidates& candidates, std::size_t count, Rng& rng) const {
    std::vector<double> scores(candidates.points.size());
    for (double& score : scores) score = rng.uniform();
    return detail::highest(scores, count);
  }
};

}  // namespace certes
