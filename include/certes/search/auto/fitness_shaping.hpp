// How much each point of a generation should pull a climber. Utilities sum to 0.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "certes/core/domains/point.hpp"
#include "certes/search/candidate.hpp"

namespace certes::detail {

/// This many points share their random numbers. A generation is several groups, so that no one stream can mislead it.
inline constexpr std::size_t group_size = 8;

template <class Place>
using Generation = std::span<const Candidate<Place>>;

/// The mean that a point must exceed to stand out.
template <class Place>
double background(Generation<Place> generation, bool yes_no) {
  return yes_no ? 0 : std::ranges::min_element(generation, {}, &Candidate<Place>::mean)->mean;
}

/// Each mean, less that of the group that shared its random numbers.
template <class Place>
std::vector<double> advantages(Generation<Place> generation) {
  std::vector<double> utilities;
  for (std::size_t first = 0; first < generation.size(); first += group_size) {
    const Generation<Place> peers = generation.subspan(first, group_size);
    double level = 0;  // about the first, so that equal means give exactly 0
    for (const auto& peer : peers) level += (peer.mean - peers[0].mean) / static_cast<double>(peers.size());
    for (const auto& peer : peers) utilities.push_back(peer.mean - peers[0].mean - level);
  }
  return utilities;
}

/// Whether the means differ by far more than their noise. Only then are their ranks safe to follow: the rank of a noisy
/// mean ignores a rare, large outcome, and so leads to the best typical run rather than to the best mean.
template <class Place>
bool ranks_are_clear(Generation<Place> generation) {
  double noise = 0;
  for (const Candidate<Place>& one : generation) {
    if (one.scores.undecided() > 0) return true;  // only ranks give these a place
    noise += one.uncertainty();
  }
  double spread = 0;
  for (const double advantage : advantages(generation)) spread += advantage * advantage;
  return spread > 10 * noise;
}

/// How many of its group each point beats, less how many beat it. The scale of the scores plays no part.
template <class Place>
std::vector<double> standings(Generation<Place> generation) {
  std::vector<double> utilities(generation.size());
  for (std::size_t i = 0; i < generation.size(); ++i) {
    const auto merit = generation[i].merit();
    for (std::size_t j = i - i % group_size; j < i; ++j) {
      const auto other = generation[j].merit();
      const int lead = static_cast<int>(merit > other) - static_cast<int>(merit < other);
      utilities[i] += lead;
      utilities[j] -= lead;
    }
  }
  return utilities;
}

}  // namespace certes::detail
