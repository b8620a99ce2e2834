// Where a `GpSearch` has run the simulator, and where it may still do so. Places are in the unit cube.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "certes/core/domains/lattice.hpp"
#include "certes/gp/measurements.hpp"
#include "certes/gp/nearest.hpp"
#include "certes/random/rng.hpp"

namespace certes::detail {

/// Random places, of whose coordinates about this share lie at an end of their range. Failures often lie on faces and
/// at corners, which uniform places never reach.
inline Eigen::MatrixXd random_places(Eigen::Index count, Eigen::Index dimensions, double at_ends, Rng& rng) {
  const double overhang = at_ends / (1 - at_ends) / 2;
  Eigen::MatrixXd places(count, dimensions);
  for (Eigen::Index i = 0; i < places.size(); ++i)
    places(i) = std::clamp(rng.uniform(-overhang, 1 + overhang), 0.0, 1.0);
  return places;
}

/// Turns places into the points of a box, and remembers which have been tried.
class SearchSpace {
 public:
  explicit SearchSpace(Box box)
      : box_(std::move(box)), asked_(0, box_.free_size()), undecided_(asked_), decided_(asked_) {
    std::vector<Dimension> dimensions = box_.dimensions();
    for (Dimension& dimension : dimensions) has_integers_ = std::exchange(dimension.integer, false) || has_integers_;
    continuous_ = Box(std::move(dimensions));
  }

  [[nodiscard]] Eigen::Index dimensions() const { return box_.free_size(); }

  [[nodiscard]] Point point_at(const Point& place) const {
    Point point = continuous_.at(place);
    for (Eigen::Index i = 0; const Dimension& dimension : box_.dimensions()) {
      if (dimension.integer) point[i] = std::round(point[i]) + 0.0;
      ++i;
    }
    return point;
  }

  /// Moves each place to the nearest at which the integer coordinates are whole.
  void round(Eigen::MatrixXd& places) const {
    for (Eigen::Index i = 0; has_integers_ && i < places.rows(); ++i) places.row(i) = rounded(places.row(i));
  }

  [[nodiscard]] Point rounded(const Point& place) const {
    return has_integers_ ? fractions_of(point_at(place), box_) : place;
  }

  void note_asked(const Point& place) { append(asked_, place); }
  void note_outcome(const Point& place, bool decided) { append(decided ? decided_ : undecided_, place); }

  /// A place at which every run was undecided, and that has had fewer than this many.
  [[nodiscard]] std::optional<Point> worth_retrying(std::ptrdiff_t tries) const {
    for (Eigen::Index i = 0; i < undecided_.rows(); ++i) {
      if (least(decided_, undecided_, i) > 0 &&
          std::ranges::count(squared_distances(asked_, undecided_, i), 0.0) < tries)
        return undecided_.row(i).transpose();
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_new(const Eigen::MatrixXd& places, Eigen::Index row) const {
    return least(asked_, places, row) > same_place;
  }

  /// The place, among a few random ones, that is furthest from all that were asked for. None if many more find no new
  /// one.
  [[nodiscard]] std::optional<Point> widest_gap(double at_ends, Rng& rng) const {
    for (const Eigen::Index count : {10, 20'000}) {
      Eigen::MatrixXd places = random_places(count, dimensions(), at_ends, rng);
      round(places);
      Eigen::Index widest = 0;
      double gap = 0;
      for (Eigen::Index i = 0; i < count && (i < 10 || gap <= same_place); ++i) {
        if (least(asked_, places, i) > gap) gap = least(asked_, places, widest = i);
      }
      if (gap > same_place) return places.row(widest).transpose();
    }
    return std::nullopt;
  }

  /// Whether a place is this many times further from every undecided run than from some decided one. The model learns
  /// nothing from an undecided run, so it would otherwise ask there for ever.
  [[nodiscard]] bool clear_of_undecided(const Eigen::MatrixXd& places, Eigen::Index row, double times) const {
    return undecided_.rows() == 0 || least(undecided_, places, row) >= times * times * least(decided_, places, row);
  }

 private:
  static constexpr double same_place = 1e-18;  // as a squared distance

  static void append(Eigen::MatrixXd& rows, const Point& place) {
    rows.conservativeResize(rows.rows() + 1, Eigen::NoChange);
    rows.row(rows.rows() - 1) = place;
  }

  static double least(const Eigen::MatrixXd& tried, const Eigen::MatrixXd& places, Eigen::Index row) {
    return tried.rows() == 0 ? infinity : std::ranges::min(squared_distances(tried, places, row));
  }

  Box box_;
  Box continuous_;
  bool has_integers_ = false;
  Eigen::MatrixXd asked_;
  Eigen::MatrixXd undecided_;
  Eigen::MatrixXd decided_;
};

}  // namespace certes::detail
