// The data of a map or a search: `Measurement` as users see it, and the matrices that the regression takes.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include "certes/core/domains/lattice.hpp"
#include "certes/core/outcome.hpp"

namespace certes {

/// What a simulator gave at a point: the number of one run, or the share of several that gave yes.
struct Measurement {
  Point point;
  double value = 0;
  std::uint64_t runs = 0;  ///< how many yes-or-no runs the share is of; 0 for a number, or for one run as 0 or 1

  /// Lets `auto [point, value] = measurement` leave out the runs.
  template <std::size_t Index, class Self>
    requires std::same_as<std::remove_cvref_t<Self>, Measurement>
  friend auto&& get(Self&& self) {
    if constexpr (Index == 0) {
      return std::forward<Self>(self).point;
    } else {
      return std::forward<Self>(self).value;
    }
  }

  friend bool operator==(const Measurement& a, const Measurement& b) {
    return a.value == b.value && a.runs == b.runs && a.point.size() == b.point.size() && a.point == b.point;
  }
};

namespace detail {

/// A fit takes time as the cube of the measurements, and memory as their square.
inline constexpr std::uint64_t most_measurements = 5000;
inline constexpr Eigen::Index most_map_dimensions = 100;

/// Measurements as the regression takes them: a point in each row, as fractions of the free dimensions.
struct Observations {
  Eigen::MatrixXd points;
  Eigen::VectorXd values;
  Eigen::ArrayXd weights{};  ///< how many runs each value is worth; if empty, one

  [[nodiscard]] Eigen::Index size() const { return values.size(); }

  /// The observations must have weights.
  void append(const Point& place, double value, double weight) {
    const Eigen::Index last = size();
    points.conservativeResize(last + 1, place.size());
    values.conservativeResize(last + 1);
    weights.conservativeResize(last + 1);
    points.row(last) = place;
    values[last] = value;
    weights[last] = weight;
  }
};

inline void validate(const Measurement& measurement, bool yes_no) {
  const double value = measurement.value;
  if (!yes_no) {
    require_within("The value", value, -largest_outcome, largest_outcome);
    require(measurement.runs == 0, "The number of runs", measurement.runs, "0, since the trial gives a number");
    return;
  }
  require_within("The number of runs", measurement.runs, 0, most_simulations);
  require(measurement.runs > 0 ? value >= 0 && value <= 1 : value == 0 || value == 1, "The value", value,
          "0, 1 or the share of `runs` that gave yes, since the trial gives yes or no");
}

/// Checks the measurements, and scales their points to the unit cube.
inline Observations observations_of(const std::vector<Measurement>& measurements, const Box& box, bool yes_no = false) {
  require_within("The number of free dimensions of a map", box.free_size(), 1, most_map_dimensions);
  require_within("The number of measurements", measurements.size(), 0, most_measurements);
  Observations data{Eigen::MatrixXd(std::ssize(measurements), box.free_size()),
                    Eigen::VectorXd(std::ssize(measurements)), Eigen::ArrayXd(yes_no ? std::ssize(measurements) : 0)};
  for (Eigen::Index i = 0; const Measurement& measurement : measurements) {
    try {
      data.points.row(i) = fractions_of(measurement.point, box);
      validate(measurement, yes_no);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("Measurement " + text(i) + ": " + error.what());
    }
    if (yes_no) data.weights[i] = static_cast<double>(std::max<std::uint64_t>(1, measurement.runs));
    data.values[i++] = measurement.value;
  }
  return data;
}

/// The points as the regression takes them.
inline Eigen::MatrixXd fraction_rows(const std::vector<Point>& points, const Box& box) {
  Eigen::MatrixXd rows(std::ssize(points), box.free_size());
  for (Eigen::Index i = 0; const Point& point : points) rows.row(i++) = fractions_of(point, box);
  return rows;
}

}  // namespace detail
}  // namespace certes

template <>
struct std::tuple_size<certes::Measurement> : std::integral_constant<std::size_t, 2> {};

template <std::size_t Index>
struct std::tuple_element<Index, certes::Measurement> : std::tuple_element<Index, std::tuple<certes::Point, double>> {};
