// Checks a classification by predicting the runs at each point from those at all the others.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "certes/gp/fit_check.hpp"
#include "certes/gp/regression/regression.hpp"

namespace certes::detail {

/// Bounds the chance of at least this share of yes, by Chernoff's bound averaged over the hidden number.
inline double chance_of_so_many(const Prediction& at, double share, double runs) {
  double chance = 0;
  for (int step = -24; step <= 24; ++step) {
    const double hidden = at.mean + at.uncertainty * step / 4;
    double divergence = share * (std::log(share) - log_normal_below(hidden));
    if (share < 1) divergence += (1 - share) * (std::log(1 - share) - log_normal_below(-hidden));
    chance += std::exp(log_normal_density(step / 4.0) - (normal_below(hidden) < share ? runs * divergence : 0)) / 4;
  }
  return chance;
}

/// Whether an answer came far too often at the points where it was given at most this chance. Each of them may have too
/// few runs to show that alone. `side` is 1 for yes and -1 for no.
inline bool too_often_in_all(const std::vector<Prediction>& left_out, const Observations& shares, double side,
                             double most) {
  double seen = 0;
  double expected = 0;
  for (Eigen::Index i = 0; const Prediction& at : left_out) {
    const double chance = Prediction{side * at.mean, at.uncertainty}.probability();
    const double runs = std::min(shares.weights[i], 30.0);  // those at one point share its error
    const double share = side > 0 ? shares.values[i] : 1 - shares.values[i];
    ++i;
    if (chance > most) continue;
    seen += runs * share;
    expected += runs * chance;
  }
  // Chernoff's bound for a Poisson count.
  return seen > 1.5 * expected && seen * std::log(seen / expected) - seen + expected > std::log(200.0);
}

/// `sites` is the regression of a `Classification` of these shares. Many runs at a point can show an error that is too
/// small to matter, so one counts only if it is large beside the predicted chance of the rarer answer.
inline FitCheck check_counts(const Regression& sites, const Observations& shares) {
  FitCheck check{.too_few = shares.weights.sum() <
                            50.0 * static_cast<double>(std::max<Eigen::Index>(2, shares.points.cols()))};
  const std::vector<Prediction> left_out = sites.leave_one_out();
  for (Eigen::Index i = 0; Prediction at : left_out) {
    const double runs = shares.weights[i];
    double share = shares.values[i++];
    if (share < at.probability()) {
      share = 1 - share;
      at.mean = -at.mean;
    }
    if (share > std::min(at.probability() + 0.2, 3 * at.probability() + 0.01) &&
        chance_of_so_many(at, share, runs) * static_cast<double>(shares.size()) < 0.01)
      ++check.surprises;
  }
  for (const double side : {-1.0, 1.0}) {
    if (check.surprises == 0 &&
        (too_often_in_all(left_out, shares, side, 0.01) || too_often_in_all(left_out, shares, side, 0.05)))
      ++check.surprises;
  }
  return check;
}

}  // namespace certes::detail
