// The chart of one signal of a run.
#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "certes/report/page/chart.hpp"
#include "certes/report/timeline.hpp"

namespace certes::detail::report {

/// A signal keeps its value until the next time. States too close to tell apart become one upright stroke over all
/// their values, so a long run stays small and loses no spike.
CERTES_COLD inline std::vector<PlotPoint> steps_of(const std::vector<double>& times, const std::vector<double>& values,
                                                   const Axis& x) {
  const auto column = [&](std::size_t i) { return std::floor(400 * x.fraction(times[i])); };
  std::vector<PlotPoint> spots;
  for (std::size_t first = 0, end = 1; first < times.size(); first = end++) {
    while (end < times.size() && column(end) == column(first)) ++end;
    if (first > 0) spots.push_back({times[first], values[first - 1]});
    if (end > first + 1) {
      PlotPoint lowest{times[first], values[first]};
      PlotPoint highest = lowest;
      for (std::size_t i = first; i < end; ++i) {
        lowest.y = std::fmin(lowest.y, values[i]);
        highest.y = std::fmax(highest.y, values[i]);
      }
      spots.insert(spots.end(), {lowest, highest});
    }
    spots.push_back({times[first], values[end - 1]});
  }
  return spots;
}

CERTES_COLD inline std::string signal_chart(const Timeline& run, const std::string& name, bool mark_the_end) {
  const std::vector<double>& values = run.signals.at(name);
  Extent extent;
  for (const double value : values) extent.add(value);
  Axis x = Axis::over("time", {run.times.front(), run.times.back()});
  x.whole = std::ranges::all_of(run.times, [](double time) { return time == std::round(time); });
  Chart chart(x, Axis::over(name.empty() ? "value" : name, extent), {.height = 190, .inset = 10});
  if (mark_the_end) {
    chart.line({{run.times.back(), -infinity}, {run.times.back(), infinity}}, "rule final");
    chart.marks({{run.times.back(), values.back()}}, "h0", "dot final");
  }
  chart.line(steps_of(run.times, values, x), "line");
  return chart.figure(name + " ends at " + text(values.back(), 4));
}

}  // namespace certes::detail::report
