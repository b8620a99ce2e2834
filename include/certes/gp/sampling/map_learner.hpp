// Keeps the measurements of a map, and the model that is fitted to them as they grow.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "certes/gp/classification/classification.hpp"
#include "certes/gp/sampling/active_sampling.hpp"

namespace certes::detail {

struct PointOrder {
  bool operator()(const Point& a, const Point& b) const {
    return std::lexicographical_compare(a.data(), a.data() + a.size(), b.data(), b.data() + b.size());
  }
};

/// Each margin is a measurement of its own. Yes-or-no runs at one point are pooled, so that the cost of a fit follows
/// the number of points.
class MapLearner {
 public:
  MapLearner(const ActiveSampling& options, Box box, bool yes_no)
      : box_(std::move(box)),
        yes_no_(yes_no),
        kernel_(options.kernel),
        fitter_(options.kernel, options.constant_noise) {
    static_cast<void>(observations_of(options.measurements, box_, yes_no));  // for its checks
    for (const Measurement& measurement : options.measurements) add(measurement);
  }

  [[nodiscard]] const std::vector<Measurement>& measurements() const { return measurements_; }
  [[nodiscard]] std::uint64_t runs() const { return runs_; }
  [[nodiscard]] Observations observations() const { return observations_of(measurements_, box_, yes_no_); }

  void add(const Measurement& measurement) {
    const std::uint64_t runs = std::max<std::uint64_t>(1, measurement.runs);
    runs_ += runs;
    if (!yes_no_) {
      measurements_.push_back(measurement);
      // A margin far beyond what the model expects voids its scale.
      if (regression_ &&
          std::abs(measurement.value) > 100 * std::max(regression_->model().signal, regression_->model().noise))
        regression_.reset();
      return;
    }
    const auto [entry, is_new] = rows_.try_emplace(measurement.point, measurements_.size());
    if (is_new) {
      measurements_.push_back({measurement.point});
      yes_.push_back(0);
    }
    Measurement& pooled = measurements_[entry->second];
    pooled.runs += runs;
    pooled.value =
        (yes_[entry->second] += measurement.value * static_cast<double>(runs)) / static_cast<double>(pooled.runs);
  }

  /// What the model said of a point when it last learned, if there is a model.
  [[nodiscard]] std::optional<Prediction> expected_at(const Point& point) const {
    if (!regression_) return std::nullopt;
    return regression_->predict(fraction_rows({point}, box_)).front();
  }

  /// Hyperparameters are fitted again when the runs have grown by a fifth, or for yes or no by half. In between, the
  /// model only takes in the new data.
  const Regression& learn() {
    const bool refit = !regression_ || (yes_no_ ? 2 * runs_ >= 3 * fitted_ : 5 * runs_ >= 6 * fitted_);
    if (refit) fitted_ = runs_;
    Observations data = observations();
    if (yes_no_) return regression_.emplace(classify(std::move(data), refit ? 3 : 0));
    if (refit) {
      Hyperparameters model = fitter_.fit(data);
      return regression_.emplace(std::move(model), std::move(data));
    }
    regression_->update(std::move(data));
    return *regression_;
  }

  /// A fit to all the measurements so far. It leaves later fits as they would have been.
  [[nodiscard]] Hyperparameters best_fit() const {
    return yes_no_ ? MapLearner(*this).classify(observations(), 8).model() : Fitter(fitter_).fit(observations());
  }

 private:
  /// The hidden number is in units of a run's noise, so a sharp boundary takes a large signal.
  const Regression& classify(Observations shares, int rounds) {
    const Hyperprior prior{{5, 1}, {0.25 * std::sqrt(static_cast<double>(box_.free_size())), 1}};
    if (classification_) {
      classification_->add_sites(std::move(shares));
    } else {
      const Eigen::VectorXd lengths = Eigen::VectorXd::Constant(box_.free_size(), prior.length.median);
      classification_.emplace(Hyperparameters{kernel_.value_or(Kernel::matern52), 3, lengths, 1, {}, true},
                              std::move(shares));
      rounds *= 3;
    }
    classification_->settle(0.3, 3);
    classification_->fit(prior, rounds);
    return classification_->regression();
  }

  Box box_;
  bool yes_no_;
  std::optional<Kernel> kernel_;
  Fitter fitter_;
  std::vector<Measurement> measurements_;
  std::uint64_t runs_ = 0;
  std::map<Point, std::size_t, PointOrder> rows_;  // of the pooled measurements
  std::vector<double> yes_;                        // the count in each
  std::optional<Classification> classification_;
  std::optional<Regression> regression_;
  std::uint64_t fitted_ = 0;  // how many runs its hyperparameters rest on
};

}  // namespace certes::detail
