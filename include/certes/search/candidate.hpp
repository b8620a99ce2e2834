// A point or scheduler that a search is trying, and how a pool of them is ranked.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <tuple>
#include <utility>
#include <vector>

#include "certes/core/tally.hpp"

namespace certes::detail {

/// A place that a search is trying, with what its runs have shown.
template <class Place>
struct Candidate {
  explicit Candidate(Place where) : place(std::move(where)) {}

  Place place;
  Moments scores;
  double nearness = -infinity;  ///< how near its latest runs came to scoring, by their robustness
  double mean = -infinity;      ///< of the scores, with an undecided run as the lowest that the search has seen

  [[nodiscard]] auto merit() const { return std::tuple(mean, -scores.undecided_share(), nearness); }

  /// The squared standard error of the mean.
  [[nodiscard]] double uncertainty() const {
    return scores.decided() == 0 ? 0 : scores.variance() / static_cast<double>(scores.decided());
  }

  /// Whether its mean is higher by more than this many standard errors.
  [[nodiscard]] bool beats(const Candidate& other, double errors) const {
    return mean > other.mean + errors * std::sqrt(uncertainty() + other.uncertainty());
  }
};

template <class Place>
using Pool = std::vector<Candidate<Place>>;

/// The wanted number, rounded down and held between the limits.
inline std::size_t count_of(double wanted, double least, double most) {
  return static_cast<std::size_t>(std::max(least, std::min(wanted, most)));
}

/// The places in the pool, best first. Equals stay in order, so the result is the same with any standard library.
template <class Place>
std::vector<std::size_t> ranking(const Pool<Place>& pool) {
  std::vector<std::pair<decltype(pool[0].merit()), std::ptrdiff_t>> order;
  order.reserve(pool.size());
  for (const Candidate<Place>& candidate : pool) order.emplace_back(candidate.merit(), -std::ssize(order));
  std::ranges::sort(order, std::greater());
  std::vector<std::size_t> places;
  places.reserve(order.size());
  for (const auto& entry : order) places.push_back(static_cast<std::size_t>(-entry.second));
  return places;
}

/// Keeps the best `count`, best first.
template <class Place>
void keep_best(Pool<Place>& pool, std::size_t count) {
  std::vector<std::size_t> order = ranking(pool);
  order.resize(std::min(count, order.size()));
  Pool<Place> best;
  best.reserve(order.size());
  for (const std::size_t place : order) best.push_back(std::move(pool[place]));
  pool = std::move(best);
}

}  // namespace certes::detail
