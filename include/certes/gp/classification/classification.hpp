// Gaussian-process classification: from the shares of yes at some points to the probability of yes everywhere. It is
// the smoothed model checking of Bortolussi, Milios and Sanguinetti (2016).
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "certes/gp/classification/probit.hpp"
#include "certes/gp/regression/fit.hpp"

namespace certes::detail {

/// Yes has the probability Φ(offset + f), where f is a Gaussian process. Expectation propagation (Minka 2001; Rasmussen
/// and Williams 2006, section 3.6) replaces the runs at each point by one normal observation of f, called its site.
/// What is left is a regression with a noise of 1, whose predictions give the probability as those of a margin do.
class Classification {
 public:
  /// The values of `shares` are shares of yes, and its weights are counts of runs.
  Classification(Hyperparameters model, Observations shares, double offset = 0)
      : model_(std::move(model)), offset_(offset) {
    add_sites(std::move(shares));
  }

  [[nodiscard]] const Regression& regression() const { return *regression_; }

  /// Takes data whose points begin with those it has. Call `settle` next.
  void add_sites(Observations shares) {
    const Eigen::Index old = sites_.size();
    shares_ = std::move(shares);
    sites_.points = shares_.points;
    sites_.values.conservativeResize(shares_.size());
    sites_.weights.conservativeResize(shares_.size());
    const Eigen::MatrixXd added = shares_.points.bottomRows(shares_.size() - old);
    const std::vector<Prediction> expected =
        regression_
            ? regression_->predict(added)
            : std::vector<Prediction>(static_cast<std::size_t>(added.rows()), {0, std::min(model_.signal, 2.0)});
    for (Eigen::Index i = old; const Prediction& at : expected) {
      sites_.values[i] = sites_.weights[i] = 0;
      move_site(i++, at, 1);
    }
    regression_.emplace(model_, sites_);
  }

  /// Updates all the sites at once, until no prediction would move by more than `tolerance` of its uncertainty.
  void settle(double tolerance, int most_sweeps = 100) {
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
      double largest = 0;
      // Neighbours that all make up for the same error overshoot, and damping keeps that from growing.
      const double step = sweep < 10 ? 0.7 : 0.4;
      for (Eigen::Index i = 0; const Prediction& cavity : regression_->leave_one_out())
        largest = std::max(largest, move_site(i++, cavity, step));
      regression_.emplace(model_, sites_);
      if (largest <= tolerance) return;
    }
  }

  /// Climbs towards the likeliest hyperparameters. Once the sites have settled, the slope of their likelihood is that
  /// of the runs' (Rasmussen and Williams, eq. 5.27), so steps and sweeps take turns.
  void fit(Hyperprior prior, int most_rounds) {
    prior.noise = {1, 1e-4};
    for (int round = 0; round < most_rounds; ++round) {
      const Eigen::VectorXd before = coordinates_of(model_);
      model_ = LikelihoodClimb(model_, sites_, prior, 2).model();
      model_.noise = 1;
      const double moved = (coordinates_of(model_) - before).cwiseAbs().maxCoeff();
      if (moved < 1e-6) return;
      regression_.emplace(model_, sites_);
      settle(0.1, 2);
      if (moved < 0.03) return;
    }
  }

 private:
  /// Moves a site part of the way to where it stands for its runs, given what the others say of f there. Returns how
  /// far that whole way is, in deviations of the posterior.
  double move_site(Eigen::Index i, const Prediction& cavity, double step) {
    const double variance = cavity.uncertainty * cavity.uncertainty;
    const double yes = shares_.values[i] * shares_.weights[i];
    MeanAndVariance wanted =
        ProbitPosterior({cavity.mean + offset_, variance}, yes, shares_.weights[i] - yes).moments();
    wanted.mean -= offset_;
    // A site that says nothing keeps a little precision, so that its variance is finite.
    const double precision = std::max(1 / wanted.variance - 1 / variance, 1e-5 / variance);
    const double pull = wanted.mean * (precision + 1 / variance) - cavity.mean / variance;
    const double old_pull = sites_.weights[i] * sites_.values[i];
    const double old_mean = (old_pull + cavity.mean / variance) / (sites_.weights[i] + 1 / variance);
    const double change = std::abs(wanted.mean - old_mean) / std::sqrt(wanted.variance) +
                          std::abs(precision - sites_.weights[i]) * wanted.variance / 2;
    sites_.weights[i] = std::lerp(sites_.weights[i], precision, step);
    sites_.values[i] = std::lerp(old_pull, pull, step) / sites_.weights[i];
    return change;
  }

  Hyperparameters model_;
  double offset_;
  Observations shares_;
  Observations sites_;  // with their precisions as weights
  std::optional<Regression> regression_;
};

}  // namespace certes::detail
