// Reads a map from its regression.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "certes/gp/classification/classification.hpp"
#include "certes/gp/classification/count_check.hpp"
#include "certes/gp/lattice_scan.hpp"
#include "certes/gp/regression/leave_one_out.hpp"
#include "certes/gp/sampling/policies.hpp"
#include "certes/gp/uncertainty_floor.hpp"
#include "certes/os/machine.hpp"
#include "certes/questions/map_result.hpp"
#include "certes/run/run_options.hpp"
#include "certes/stats/beta.hpp"

namespace certes {

struct SatisfactionMap::Model {
  detail::Observations data;
  detail::Regression regression;
  FitCheck check;
  detail::UncertaintyFloor doubts;

  Model(const Hyperparameters& model, detail::Observations measured, const Eigen::MatrixXd& undecided)
      : data(std::move(measured)),
        regression(model.yes_no ? classified(model, data) : detail::Regression(model, data)),
        check(model.yes_no ? detail::check_counts(regression, data) : detail::check_fit(regression)),
        doubts(regression, data, check, undecided) {}

  static detail::Regression classified(const Hyperparameters& model, const detail::Observations& shares) {
    detail::Classification classification(model, shares);
    classification.settle(0.01);
    return classification.regression();
  }
};

CERTES_DEFINE SatisfactionMap::SatisfactionMap(Lattice lattice, std::vector<Measurement> measurements,
                                               const Hyperparameters& hyperparameters, std::vector<Point> undecided)
    : lattice_(std::move(lattice)), measurements_(std::move(measurements)), undecided_(std::move(undecided)) {
  const Box& box = lattice_.box();
  detail::Observations data = detail::observations_of(measurements_, box, hyperparameters.yes_no);
  detail::validate(hyperparameters, box.free_size());
  model_ = std::make_shared<const Model>(hyperparameters, std::move(data), detail::fraction_rows(undecided_, box));
}

CERTES_DEFINE const Hyperparameters& SatisfactionMap::hyperparameters() const { return model_->regression.model(); }

CERTES_DEFINE Prediction SatisfactionMap::at(const Point& point) const {
  const Eigen::MatrixXd row = detail::fraction_rows({point}, lattice_.box());
  std::vector<Prediction> one = model_->regression.predict(row);
  model_->doubts.apply(row, one);
  return one.front();
}

CERTES_DEFINE std::vector<Prediction> SatisfactionMap::over_lattice(int threads) const {
  detail::require(lattice_.size() <= detail::most_surveyed, "The size of the lattice", lattice_.size(),
                  "at most " + detail::text(detail::most_surveyed) + " to predict all of it");
  return predict({detail::most_surveyed, threads});
}

CERTES_DEFINE std::vector<Point> SatisfactionMap::least_trusted(std::size_t count, const SurveyOptions& options) const {
  const auto variances = detail::scores_of(predict(options), [](const Prediction& each) { return each.variance(); });
  const detail::LatticeScan survey(lattice_, options.points);
  std::vector<Point> points;
  for (const std::size_t index : detail::highest(variances, count)) {
    points.push_back(survey.point(static_cast<std::int64_t>(index)));
  }
  return points;
}

CERTES_DEFINE Share SatisfactionMap::share_meeting(double required, const SurveyOptions& options) const {
  detail::require_between("The required probability", required, 0, 1);
  const double needed =
      -detail::normal_quantile(required);  // the true probability is high enough if mean / noise is at least this
  const double doubt = detail::normal_quantile(0.01);
  const std::vector<Prediction> predictions = predict(options);
  Share share{.sampled = detail::LatticeScan(lattice_, options.points).sampled()};
  for (const Prediction& each : predictions) {
    const bool meets = each.probability() >= required;
    const double excess = each.mean - needed * each.noise;
    if (meets) ++share.value;
    if (meets && excess >= doubt * each.uncertainty) ++share.surely;
    if (meets || excess >= -doubt * each.uncertainty) ++share.possibly;
  }
  for (double* count : {&share.value, &share.surely, &share.possibly})
    *count /= static_cast<double>(predictions.size());
  return share;
}

CERTES_DEFINE double SatisfactionMap::largest_gap(std::size_t runs) const {
  detail::require_within("The number of runs", runs, 1, detail::most_measurements);
  constexpr SurveyOptions sample{.points = 2500, .threads = 1};
  const std::vector<Prediction> predictions = predict(sample);
  const Eigen::MatrixXd places = detail::LatticeScan(lattice_, sample.points).rows(0, std::ssize(predictions));
  return detail::largest_gap(places, detail::of_safe_answer(predictions, hyperparameters()), model_->data, runs);
}

CERTES_DEFINE FitCheck SatisfactionMap::fit_check() const { return model_->check; }

CERTES_DEFINE std::vector<Prediction> SatisfactionMap::predict(const SurveyOptions& options) const {
  detail::require_within("SurveyOptions.points", options.points, 1, detail::most_surveyed);
  detail::require_within("threads", options.threads, 0, detail::most_threads);
  return detail::LatticeScan(lattice_, options.points)
      .predict(model_->regression, model_->doubts, options.threads == 0 ? detail::usable_cores() : options.threads);
}

}  // namespace certes
