// Charts of maps.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "certes/report/page/search_charts.hpp"

namespace certes {
class SatisfactionMap;
}  // namespace certes

namespace certes::detail::report {

/// What the charts need of a map, so that they compile without one.
struct MapView {
  struct Reading {
    double probability;
    double deviation;
  };

  Box box;
  Point through;  ///< the point that slices pass through
  std::function<Reading(const Point&)> read;
  bool yes_no = false;
  std::vector<Point> passed{};  ///< or mostly gave yes
  std::vector<Point> failed{};

  [[nodiscard]] const char* quantity() const { return yes_no ? "probability of yes" : "probability that a run passes"; }
  [[nodiscard]] std::string title() const { return yes_no ? "Where the answer is yes" : "Where it holds"; }

  [[nodiscard]] const char* key() const {
    return yes_no ? "A circle is a point at which most runs gave yes, and a cross one at which they did not."
                  : "A circle is a run that passed, and a cross one that failed.";
  }
};

template <std::same_as<SatisfactionMap> Map>
MapView view_of(const Map& map) {
  const Box& box = map.lattice().box();
  MapView view{box, box.free_size() > 2 ? map.least_trusted(1, {.points = 10'000, .threads = 1}).front() : box.centre(),
               [&map](const Point& point) {
                 const auto at = map.at(point);
                 return MapView::Reading{at.probability(), std::sqrt(at.variance())};
               },
               map.hyperparameters().yes_no};
  for (const auto& run : map.measurements())
    (run.value > (view.yes_no ? 0.5 : 0) ? view.passed : view.failed).push_back(run.point);
  return view;
}

/// Moves a point to a fraction of the way along one dimension.
CERTES_COLD inline void slide(Point& point, const Box& box, std::size_t index, double fraction) {
  point[static_cast<Eigen::Index>(index)] = Box{box.dimensions()[index]}.at(Point::Constant(1, fraction))[0];
}

/// With one dimension a run that passed is drawn at 1, and one that failed at 0.
CERTES_COLD inline void mark_runs(Chart& chart, const MapView& map, Pair pair) {
  for (const bool passed : {true, false}) {
    std::vector<PlotPoint> spots;
    for (const Point& point : passed ? map.passed : map.failed) {
      spots.push_back(spot_of(point, pair));
      if (pair.x == pair.y) spots.back().y = passed ? 1 : 0;
    }
    for (const std::string layer : {"rim", "core"}) {
      chart.marks(spots, passed ? "h0" : "m-2-2l4 4m0-4l-4 4", passed ? layer : "cross " + layer);
    }
  }
}

/// `values` has `side` rows of `side`, from the bottom. Neighbours of one shade become one rectangle.
CERTES_COLD inline Chart shaded_chart(const MapView& map, Pair pair, const std::vector<double>& values,
                                      std::size_t side, const Axis& shades, const Ramp& ramp) {
  const Axis x = Axis::along(map.box, pair.x);
  const Axis y = Axis::along(map.box, pair.y);
  Chart chart(x, y, {.height = 340, .inset = 0});
  std::array<std::string, 20> paths;
  const auto shade = [&](std::size_t cell) {
    const double level = shades.fraction(values[cell]) * paths.size();
    return level > 0 ? static_cast<std::size_t>(std::min(level, paths.size() - 1.0)) : 0;
  };
  const auto edge = [&](const Axis& axis, std::size_t i) {
    return axis.at(static_cast<double>(i) / static_cast<double>(side));
  };
  for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
    while (end % side != 0 && shade(end) == shade(first)) ++end;
    const PlotPoint from{edge(x, first % side), edge(y, first / side)};
    const PlotPoint to{edge(x, (end - 1) % side + 1), edge(y, first / side + 1)};
    paths[shade(first)] += "M" + chart.at(from) + "H" + units(chart.x(to.x)) + "V" + units(chart.y(to.y)) + "H" +
                           units(chart.x(from.x)) + "z";
  }
  for (double level = 0.5; const std::string& path : paths) {
    const std::string fill = colour(ramp, level++ / paths.size());
    if (!path.empty()) chart.draw(element("path", "", {{"class", "cells"}, {"fill", fill}, {"d", path}}));
  }
  chart.colour_key(shades, ramp);
  mark_runs(chart, map, pair);
  return chart;
}

inline constexpr const char* deviation_key = "The standard deviation of the probability: the root of its variance.";

CERTES_COLD inline std::string slice_charts(const MapView& map, Pair pair) {
  // A reading takes time as the square of the measurements.
  const std::size_t side = map.passed.size() + map.failed.size() > 1000 ? 32 : 96;
  const auto middle = [&](std::size_t i) { return (static_cast<double>(i) + 0.5) / static_cast<double>(side); };
  std::vector<double> probabilities;
  std::vector<double> deviations;
  Extent doubt{0, 0.01};
  Point point = map.through;
  for (std::size_t cell = 0; cell < side * side; ++cell) {
    slide(point, map.box, pair.x, middle(cell % side));
    if (cell % side == 0) slide(point, map.box, pair.y, middle(cell / side));
    const MapView::Reading reading = map.read(point);
    probabilities.push_back(reading.probability);
    doubt.add(deviations.emplace_back(reading.deviation));
  }
  const std::string names = label(map.box, pair.x) + " and " + label(map.box, pair.y);
  return shaded_chart(map, pair, probabilities, side, {map.quantity()}, viridis)
             .figure(map.title() + ": " + names, map.key()) +
         shaded_chart(map, pair, deviations, side, Axis::over("standard deviation", doubt), embers)
             .figure("Where the map is unsure: " + names, deviation_key);
}

CERTES_COLD inline std::string curve_charts(const MapView& map, Pair pair) {
  constexpr int steps = 300;
  std::vector<PlotPoint> probabilities;
  std::vector<PlotPoint> deviations;
  Extent doubt{0, 0.01};
  Point point = map.through;
  for (int step = 0; step <= steps; ++step) {
    slide(point, map.box, pair.x, 1.0 * step / steps);
    const MapView::Reading reading = map.read(point);
    probabilities.push_back({spot_of(point, pair).x, reading.probability});
    deviations.push_back({spot_of(point, pair).x, reading.deviation});
    doubt.add(reading.deviation);
  }
  Chart holds(Axis::along(map.box, pair.x), {map.quantity()});
  holds.line(probabilities, "line");
  mark_runs(holds, map, pair);
  Chart unsure(Axis::along(map.box, pair.x), Axis::over("standard deviation", doubt));
  unsure.line(deviations, "line final");
  return holds.figure(map.title(), map.key()) + unsure.figure("Where the map is unsure", deviation_key);
}

}  // namespace certes::detail::report
