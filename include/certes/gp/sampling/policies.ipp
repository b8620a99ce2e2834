// How the paper's policies choose a batch.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "certes/gp/sampling/dpp.hpp"
#include "certes/gp/sampling/policies.hpp"

namespace certes::detail {

CERTES_DEFINE std::vector<std::size_t> heavy_and_diverse(const Candidates& candidates, Score log_weight,
                                                         std::size_t count, Rng& rng) {
  const std::vector<double> scores = scores_of(candidates.predictions, log_weight);
  if (count == 1) return highest(scores, 1);
  std::vector<double> cumulative = relative_weights(scores);
  std::partial_sum(cumulative.begin(), cumulative.end(), cumulative.begin());
  std::vector<double> draws(scores.size());
  for (int draw = 0; draw < 1000; ++draw) {
    const auto place = std::ranges::upper_bound(cumulative, rng.uniform() * cumulative.back()) - cumulative.begin();
    ++draws[static_cast<std::size_t>(place)];
  }
  std::vector<std::size_t> drawn;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    if (draws[i] > 0) drawn.push_back(i);
  }
  if (drawn.size() <= count) return highest(scores, count);

  // A DPP never takes two copies of a point, so m copies act as one whose row and column are scaled by the root of m.
  Eigen::MatrixXd kernel = candidates.prior_correlation(drawn);
  Eigen::VectorXd quality(kernel.rows());
  for (Eigen::Index i = 0; const std::size_t index : drawn) quality[i++] = std::sqrt(draws[index]);
  for (Eigen::Index j = 0; j < kernel.cols(); ++j) kernel.col(j) = kernel.col(j).cwiseProduct(quality) * quality[j];
  std::vector<std::size_t> chosen;
  for (const Eigen::Index member : DppWalk(std::move(kernel), count).draw(rng)) {
    chosen.push_back(drawn[static_cast<std::size_t>(member)]);
  }
  return chosen;
}

}  // namespace certes::detail
