// Keeps a finished map from contradicting its own runs. Every prediction that a user sees passes through it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "certes/gp/fit_check.hpp"
#include "certes/gp/nearest.hpp"
#include "certes/gp/sampling/refutation.hpp"

namespace certes::detail {

/// The places at which a map must not be sure, whatever its model says: where a run was undecided, and where a run
/// failed that it calls safe.
class UncertaintyFloor {
 public:
  /// `data` are the measurements, and `undecided` has a row for each place at which a run was.
  UncertaintyFloor(const Regression& regression, const Observations& data, const FitCheck& check,
                   const Eigen::MatrixXd& undecided) {
    for (Eigen::Index i = 0; i < undecided.rows(); ++i) add(undecided.row(i), data, 2);
    // A right model also sees such a failure now and then, so unless it has been surprised, the doubt is for that
    // point.
    const bool surprised = check.surprises > 0;
    const bool yes_no = regression.model().yes_no;
    for (Eigen::Index i = 0; const Prediction& at : regression.predict(data.points)) {
      const bool no = yes_no && at.mean < 0;  // is the likelier answer
      const double sure = no ? 1 - at.probability() : at.probability();
      // Among many runs at one point, some of the rarer answer are to be expected.
      const bool failed =
          yes_no ? std::abs(data.values[i] - (no ? 0 : 1)) > 0.02 + 4 * (1 - sure) : data.values[i] <= 0;
      if (failed && sure >= (surprised && !yes_no ? 0.95 : called_safe))
        add(data.points.row(i), data, surprised ? 12 : 1);
      ++i;
    }
  }

  /// Raises the uncertainty of the predictions at these points. At a doubted place it is then as large as the mean.
  void apply(const Eigen::MatrixXd& points, std::vector<Prediction>& predictions) const {
    for (const Doubt& doubt : doubts_) {
      for (std::size_t i = 0; const double square : squared_distances(points, doubt.place, 0)) {
        Prediction& at = predictions[i++];
        at.uncertainty = std::max(at.uncertainty, std::abs(at.mean) * std::exp(-square / doubt.squared_reach));
      }
    }
  }

 private:
  struct Doubt {
    Eigen::MatrixXd place;
    double squared_reach = 1;
  };

  /// A doubt reaches as far as this many measurements do.
  void add(const Eigen::MatrixXd& place, const Observations& data, std::size_t neighbours) {
    const std::vector<double> squares = squared_distances(data.points, place, 0);
    doubts_.push_back({place, squares.empty() ? 1 : std::max(1e-12, squares[nearest(squares, neighbours).back()])});
  }

  std::vector<Doubt> doubts_;
};

}  // namespace certes::detail
