// `Chernoff`, which makes the number of runs that the Chernoff-Hoeffding bound asks for.
#pragma once

#include <algorithm>

#include "certes/core/tally.hpp"
#include "certes/stats/binomial.hpp"
#include "certes/stats/fixed_count.hpp"
#include "certes/stats/precision.hpp"

namespace certes {
namespace detail {

/// The sample mean, give or take the half-width. Undecided runs take each end of the range in turn.
struct HoeffdingMean {
  Range range;
  double half_width;
  double runs;
  double confidence;
  Quantity quantity;
  Moments moments{};

  void add(YesNo outcome) { moments.add(number_of(outcome)); }

  void add(const Number& outcome) {
    require_in_range(outcome, range);
    moments.add(outcome);
  }

  [[nodiscard]] Estimate estimate() const {
    // Before the end, the width is that of the runs so far.
    const double width = half_width * std::sqrt(runs / static_cast<double>(moments.count()));
    return {.value = moments.mean_with(range.lower / 2 + range.upper / 2),
            .lower = std::max(range.lower, moments.mean_with(range.lower) - width),
            .upper = std::min(range.upper, moments.mean_with(range.upper) + width),
            .confidence = confidence,
            .guarantee = Guarantee::frequentist,
            .simulations = moments.count(),
            .undecided = moments.undecided(),
            .quantity = quantity};
  }
};

}  // namespace detail

/// The two-sided Chernoff-Hoeffding bound: ln(2 / (1 - confidence)) / (2 half_width²) runs, whatever they show.
struct Chernoff {
  double half_width = 0.01;
  double confidence = 0.99;

  [[nodiscard]] detail::FixedCount<YesNo, detail::HoeffdingMean> start() const {
    return sized<YesNo>({0, 1}, Quantity::probability);
  }

  [[nodiscard]] detail::FixedCount<Number, detail::HoeffdingMean> start(const Range& range) const {
    detail::validate(range);
    detail::require(detail::bounded(range), "The width of the range", range.upper - range.lower,
                    "finite for Chernoff: declare .range in the run options");
    return sized<Number>(range, Quantity::mean);
  }

 private:
  template <class Outcome>
  [[nodiscard]] detail::FixedCount<Outcome, detail::HoeffdingMean> sized(const Range& range, Quantity quantity) const {
    detail::require_confidence("Chernoff", confidence);
    const std::uint64_t runs = detail::hoeffding_count("Chernoff", half_width, confidence, range.upper - range.lower);
    return {runs, {range, half_width, static_cast<double>(runs), confidence, quantity}, half_width};
  }
};

}  // namespace certes
