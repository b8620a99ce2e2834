// The Poisson regression of `OutlierModel`.
#pragma once

#include <algorithm>
#include <cmath>

#include "certes/core/compiler.hpp"
#include "certes/search/outliers/outlier_model.hpp"

namespace certes::detail {

CERTES_DEFINE void OutlierModel::add(const Point& place, double runs, double total) {
  samples_.push_back({place, runs, total});
}

CERTES_DEFINE void OutlierModel::fit(double size, double evidence) {
  terms_.clear();
  double runs = 0;
  double total = 0;
  for (const Sample& sample : samples_) {
    runs += sample.runs;
    total += sample.total;
  }
  level_ = total > 0 ? total / runs : 0;
  if (total == 0) return;
  for (Sample& sample : samples_) {
    sample.events = sample.total / size;
    sample.expected = sample.runs * level_ / size;
  }
  const Eigen::Index choices = 2 * samples_[0].place.size();
  const double needed = std::sqrt(evidence * evidence + 2 * std::log(static_cast<double>(choices) / 2));
  while (terms_.size() < most_terms && add_best_term(choices, needed)) {
    for (int sweep = 0; sweep < 40; ++sweep) {
      for (Term& term : terms_) improve(term);
    }
  }
}

CERTES_DEFINE double OutlierModel::at(const Point& place) const {
  double logarithm = 0;
  for (const Term& term : terms_) logarithm += term.weight * feature(term.index, place);
  return level_ * std::exp(std::min(logarithm, 50.0));
}

CERTES_DEFINE auto OutlierModel::derivatives(const Term& term) const -> Derivatives {
  double expected = 0;
  double sum = 0;
  Derivatives found{.slope = -ridge * term.weight};
  for (const Sample& sample : samples_) {
    const double value = feature(term.index, sample.place);
    expected += sample.expected;
    sum += sample.expected * value;
    found.slope += (sample.events - sample.expected) * value;
    found.curvature += sample.expected * value * value;
  }
  found.curvature = std::max(ridge, found.curvature - sum * sum / expected);
  return found;
}

CERTES_DEFINE bool OutlierModel::add_best_term(Eigen::Index choices, double needed) {
  const auto unused = [&](Eigen::Index index) { return std::ranges::count(terms_, index, &Term::index) == 0; };
  Eigen::Index best = -1;
  for (Eigen::Index index = 0; index < choices; ++index) {
    const Derivatives at = derivatives({index});
    const double errors = std::abs(at.slope) / std::sqrt(at.curvature) - (index % 2 == 0 ? 0 : 0.5);
    if (!unused(index) || errors <= needed) continue;
    needed = errors;
    best = index;
  }
  if (best < 0) return false;
  if (best % 2 == 1 && unused(best - 1)) terms_.push_back({best - 1});
  terms_.push_back({best});
  return true;
}

CERTES_DEFINE void OutlierModel::improve(Term& term) {
  const Derivatives at = derivatives(term);
  const double step = std::clamp(at.slope / at.curvature, -1.0, 1.0);
  term.weight += step;
  double events = 0;
  double expected = 0;
  for (Sample& sample : samples_) {
    events += sample.events;
    expected += sample.expected *= std::exp(step * feature(term.index, sample.place));
  }
  for (Sample& sample : samples_) sample.expected *= events / expected;
  level_ *= events / expected;
}

}  // namespace certes::detail
