// Charts of the regions of failure that importance sampling found.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "certes/report/page/chart.hpp"
#include "certes/report/text/region_text.hpp"

namespace certes::detail::report {

/// The inputs of the region's witness: all of them, or those that matter most if there are many.
CERTES_COLD inline std::string failing_run_words(const FailureRegion& region) {
  constexpr std::size_t most = 12;
  std::vector<std::size_t> places = drivers_of(region, most);
  if (region.inputs.size() <= most) {
    places.clear();
    while (places.size() < region.inputs.size()) places.push_back(places.size());
  }
  const Point& point = region.witness.point;
  std::string words;
  for (const std::size_t place : places) {
    const double value = point[point.size() - static_cast<Eigen::Index>(region.inputs.size() - place)];
    words.append(words.empty() ? "A failing run has " : ", ")
        .append(input_name(region, place) + " = " + text(value, 6));
  }
  return words + (words.empty() ? "" : ".") +
         (region.inputs.size() > most ? " JSON has all the inputs of a failing run." : "");
}

/// A bar for each input that drives it.
CERTES_COLD inline std::string region_chart(const FailureRegion& region, std::size_t number) {
  const std::vector<std::size_t> drivers = drivers_of(region, 6);
  const auto rows = static_cast<double>(std::max<std::size_t>(1, drivers.size()));
  Chart chart({"importance of the input", 0, 1}, {"", 0, rows}, {.height = 66 + 36 * rows, .inset = 6});
  if (drivers.empty()) chart.note({0, 0.3}, region_words(region));
  for (double level = rows; const std::size_t place : drivers) {
    --level;
    chart.block({0, level + 0.05}, {region.inputs[place].importance, level + 0.35}, "bar");
    chart.note({0, level + 0.3}, driver_words(region, place));
  }
  return chart.figure("Region " + text(number) + ": about " + rough_percent(region.share) + " of the probability",
                      failing_run_words(region));
}

CERTES_COLD inline std::string region_charts(const Estimate& estimate) {
  std::string figures;
  for (std::size_t i = 0; i < std::min(estimate.regions.size(), most_regions_shown); ++i)
    figures += region_chart(estimate.regions[i], i + 1);
  return figures;
}

}  // namespace certes::detail::report
