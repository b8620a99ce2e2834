// Estimates, at every point of a box, how much rare outliers add to the mean.
#pragma once

#include <cstddef>
#include <vector>

#include "certes/core/domains/point.hpp"

namespace certes::detail {

/// What outliers of one sign add to the mean score, over the unit cube. There are too few of them to judge each point
/// by its own, so all are pooled in one Poisson regression, whose logarithm is a parabola along each coordinate.
class OutlierModel {
 public:
  /// `total` is the sum of the sizes of the outliers in this many runs, which share their streams with no others.
  void add(const Point& place, double runs, double total);

  /// `size` is that of a typical outlier. A term is used only if it stands out from chance by `evidence` standard
  /// errors, and by more if there are many terms to choose from.
  void fit(double size, double evidence);

  [[nodiscard]] double at(const Point& place) const;

 private:
  static constexpr std::size_t most_terms = 12;
  static constexpr double ridge = 0.02;  // keeps the weights finite if all the events lie on one face

  struct Sample {
    Point place;
    double runs = 0;
    double total = 0;
    double events = 0;
    double expected = 0;
  };

  struct Term {
    Eigen::Index index = 0;
    double weight = 0;
  };

  /// The slope and the curvature of the log-likelihood along one term, with the level left free.
  struct Derivatives {
    double slope = 0;
    double curvature = ridge;
  };

  /// Even terms are a coordinate, centred. Odd ones are its square.
  static double feature(Eigen::Index index, const Point& place) {
    const double centred = 2 * place[index / 2] - 1;
    return index % 2 == 0 ? centred : centred * centred;
  }

  [[nodiscard]] Derivatives derivatives(const Term& term) const;

  /// By the score test. A square comes with its coordinate, so that the parabola can turn anywhere.
  bool add_best_term(Eigen::Index choices, double needed);

  /// One damped step of Newton's method. The level then follows, so that as many events are expected as were seen.
  void improve(Term& term);

  std::vector<Sample> samples_;
  std::vector<Term> terms_;
  double level_ = 0;
};

}  // namespace certes::detail
