// Finds the hyperparameters that make the measurements likeliest. The sampler calls `Fitter` as its data grow.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "certes/gp/regression/likelihood.hpp"

namespace certes::detail {

/// The prior standard deviation of each term of the noise's shape.
inline constexpr double shape_deviation = 0.25;

/// The root mean square of the values, which sets the scale of a fit.
inline double scale_of(const Observations& data) {
  double largest = 0;
  for (const double value : data.values) largest = std::max(largest, std::abs(value));
  if (largest == 0) return 1;
  return std::max(1e-150,
                  largest * std::sqrt((data.values / largest).squaredNorm() / static_cast<double>(data.size())));
}

/// Log-normal priors on the hyperparameters. By default there are none.
struct Hyperprior {
  struct LogNormal {
    double median = 1;
    double deviation = infinity;  ///< of the logarithm
  };

  LogNormal signal{};
  LogNormal length{};
  LogNormal noise{};

  /// That of one of `coordinates_of`, up to the noise.
  [[nodiscard]] const LogNormal& of(Eigen::Index coordinate, Eigen::Index dimensions) const {
    if (coordinate == 0) return signal;
    return coordinate <= dimensions ? length : noise;
  }
};

/// Maximises the likelihood times the prior from one start, by damped Newton steps within bounds.
class LikelihoodClimb {
 public:
  LikelihoodClimb(const Hyperparameters& start, const Observations& data, const Hyperprior& prior = {},
                  int most_steps = 50)
      : prior_(prior),
        log_scale_(std::log(prior.signal.deviation < infinity ? prior.signal.median : scale_of(data))),
        noise_(1 + start.lengths.size()),
        terms_(start.noise_shape.size()),
        best_(moved_to(start, bounded(coordinates_of(start))), data) {
    for (int steps = 0; steps < most_steps && data.size() > 0 && step(); ++steps) {
    }
  }

  [[nodiscard]] const Regression& regression() const { return best_; }
  [[nodiscard]] const Hyperparameters& model() const { return best_.model(); }

  /// The log likelihood, with the noise's shape integrated out by Laplace's method, so that a shape must earn its
  /// terms.
  [[nodiscard]] double evidence() const { return objective(best_) - shape_cost_; }

 private:
  static constexpr double shape_precision = 1 / (shape_deviation * shape_deviation);

  [[nodiscard]] double objective(const Regression& regression) const {
    const Eigen::VectorXd coordinates = coordinates_of(regression.model());
    double squares = shape_precision * regression.model().noise_shape.squaredNorm();
    for (Eigen::Index i = 0; i <= noise_; ++i) squares += std::pow(prior_score(coordinates, i), 2);
    return regression.log_likelihood() - squares / 2;
  }

  /// How many of its prior's deviations a coordinate lies above the median.
  [[nodiscard]] double prior_score(const Eigen::VectorXd& coordinates, Eigen::Index i) const {
    const Hyperprior::LogNormal& prior = prior_.of(i, noise_ - 1);
    return (coordinates[i] - std::log(prior.median)) / prior.deviation;
  }

  /// The signal stays within a factor of 100 of the values, and a length within one of the range. The noise is at least
  /// 1e-5 of the signal, so that the covariance can be factorised.
  [[nodiscard]] Eigen::VectorXd bounded(Eigen::VectorXd coordinates) const {
    const double reach = std::log(100.0);
    for (Eigen::Index i = 0; i < coordinates.size(); ++i) {
      const double centre = i == 0 || i == noise_ ? log_scale_ : 0;
      const double lowest = i == noise_ ? coordinates[0] + std::log(1e-5) : centre - reach;
      coordinates[i] = std::clamp(coordinates[i], lowest, centre + reach);
    }
    return coordinates;
  }

  /// False once no step is worth taking.
  bool step() {
    const Eigen::VectorXd here = coordinates_of(model());
    LikelihoodSlope slope(best_);
    slope.gradient.tail(terms_) -= shape_precision * model().noise_shape;
    slope.curvature.diagonal().tail(terms_).array() += shape_precision;
    for (Eigen::Index i = 0; i <= noise_; ++i) {
      const double deviation = prior_.of(i, noise_ - 1).deviation;
      slope.gradient[i] -= prior_score(here, i) / deviation;
      slope.curvature(i, i) += 1 / (deviation * deviation);
    }
    Eigen::MatrixXd sharpening = slope.curvature.bottomRightCorner(terms_, terms_) / shape_precision;
    if (Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(sharpening).info() != Eigen::Success) return false;
    shape_cost_ = 0;
    for (Eigen::Index term = 0; term < terms_; ++term) shape_cost_ += std::log(sharpening(term, term));

    const Eigen::VectorXd nudged = bounded(here + 1e-6 * slope.gradient.cwiseSign());
    for (Eigen::Index i = 0; i < here.size(); ++i) {
      const bool at_bound = (nudged[i] - here[i]) * slope.gradient[i] < 0.5e-6 * std::abs(slope.gradient[i]);
      // The information vanishes along a coordinate that has lost its effect; damping keeps the step near 2 at most.
      slope.curvature(i, i) += at_bound ? 1e9 : 0.05 + std::abs(slope.gradient[i]) / 2;
    }
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> newton(slope.curvature);
    if (newton.info() != Eigen::Success) return false;
    Eigen::VectorXd move = newton.solve(slope.gradient);
    if (!(move.dot(slope.gradient) > 0.02)) return false;  // twice the gain that is left

    for (int tries = 0; tries < 5; ++tries, move *= 0.4) {
      Regression next(moved_to(model(), bounded(here + move)), best_.data());
      if (objective(next) > objective(best_)) {
        best_ = std::move(next);
        return true;
      }
    }
    return false;
  }

  Hyperprior prior_;
  double log_scale_;
  Eigen::Index noise_;  // its place among the coordinates
  Eigen::Index terms_;
  Regression best_;
  double shape_cost_ = 0;
};

/// Finds the hyperparameters with the most evidence, again and again as data come in.
class Fitter {
 public:
  Fitter(const std::optional<Kernel>& kernel, bool constant_noise) : constant_noise_(constant_noise) {
    for (const Kernel each : {Kernel::squared_exponential, Kernel::matern52}) {
      if (kernel.value_or(each) == each) latest_.push_back({.kernel = each});
    }
  }

  Hyperparameters fit(const Observations& data) {
    const Eigen::Index terms = quadratic_terms(data.points.cols());
    BestFit best;
    for (Hyperparameters& latest : latest_) {
      // A warm start alone can stay for good where the noise is 0 and every wiggle is signal.
      BestFit constant = climb(fresh_start(latest.kernel, data), data);
      if (latest.lengths.size() > 0) constant.keep_better(climb(latest, data));
      latest = constant.model;
      best.keep_better(constant);
      if (constant_noise_ || data.size() < 4 * terms) continue;
      constant.model.noise_shape.setZero(terms);
      best.keep_better(climb(constant.model, data));
    }
    return best.model;
  }

 private:
  struct BestFit {
    Hyperparameters model;
    double evidence = -infinity;

    void keep_better(const BestFit& other) {
      if (other.evidence > evidence) *this = other;
    }
  };

  static BestFit climb(const Hyperparameters& start, const Observations& data) {
    const LikelihoodClimb top(start, data);
    return {top.model(), top.evidence()};
  }

  /// Distances in the unit cube grow as the root of the dimension, and Matern's correlation falls about twice as fast.
  static Hyperparameters fresh_start(Kernel kernel, const Observations& data) {
    const Eigen::Index dimensions = data.points.cols();
    const double length = (kernel == Kernel::matern52 ? 0.4 : 0.2) * std::sqrt(static_cast<double>(dimensions));
    const double scale = scale_of(data);
    return {kernel, scale, Eigen::VectorXd::Constant(dimensions, length), 0.15 * scale};
  }

  bool constant_noise_;
  std::vector<Hyperparameters> latest_;  // with constant noise, for each kernel in use
};

}  // namespace certes::detail
