// `Quantile`, which estimates a percentile with no assumption about the outcomes.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "certes/core/rounding.hpp"
#include "certes/stats/binomial.hpp"
#include "certes/stats/fixed_count.hpp"
#include "certes/stats/precision.hpp"

namespace certes {
namespace detail {

/// The number of outcomes below a quantile is binomial whatever their law, so two order statistics bracket it.
struct OrderStatistics {
  Range range;
  double level;
  double confidence;
  std::vector<double> values{};
  std::uint64_t runs = 0;

  void add(const Number& outcome) {
    require_in_range(outcome, range);
    if (outcome) values.push_back(*outcome);
    ++runs;
  }

  [[nodiscard]] Estimate estimate() const {
    const double tail = (1 - confidence) / 2;
    // The mass of this below `level` is the chance that the outcome of this rank is below the quantile.
    const auto law = [&](std::uint64_t rank) { return lower_law({.runs = runs, .yes = rank}); };
    const std::uint64_t low =
        least_count(0, runs + 1, [&](std::uint64_t rank) { return law(rank).above(level) > tail; }) - 1;
    const std::uint64_t high =
        least_count(0, runs + 1, [&](std::uint64_t rank) { return law(rank).below(level) <= tail; });

    std::vector<double> order = values;
    const auto ranked = [&](std::uint64_t rank) {
      const auto place = order.begin() + static_cast<std::ptrdiff_t>(rank - 1);
      std::nth_element(order.begin(), place, order.end());
      return *place;
    };
    // Undecided runs rank lowest for the lower end, and highest for the upper.
    const std::uint64_t undecided = runs - values.size();
    const auto middle = static_cast<std::uint64_t>(round_up(level * static_cast<double>(values.size())));
    return {.value = values.empty() ? std::clamp(0.0, range.lower, range.upper) : ranked(middle),
            .lower = low > undecided ? ranked(low - undecided) : range.lower,
            .upper = high <= values.size() ? ranked(high) : range.upper,
            .confidence = confidence,
            .guarantee = Guarantee::frequentist,
            .simulations = runs,
            .undecided = undecided,
            .quantity = Quantity::quantile};
  }
};

}  // namespace detail

/// The least value that a share `level` of outcomes do not exceed. It is sound with no declared range; an end that too
/// few runs leave open is the end of the range, which may be infinite.
struct Quantile {
  double level = 0.5;
  std::uint64_t budget = 10'000;  ///< simulations; it makes them all, and keeps them in memory
  double confidence = 0.99;

  [[nodiscard]] detail::FixedCount<Number, detail::OrderStatistics> start(const Range& range) const {
    detail::require_between("Quantile.level", level, 0, 1);
    detail::require_within("Quantile.budget", budget, 1, 100'000'000);
    detail::require_confidence("Quantile", confidence);
    detail::validate(range);
    detail::OrderStatistics summary{range, level, confidence};
    summary.values.reserve(budget);
    return {budget, std::move(summary)};
  }
};

}  // namespace certes
