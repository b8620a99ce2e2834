// What a learner is told of a run. States appear only as their hashes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace certes::detail {

/// What a search can learn from a trial, beyond its outcomes.
enum class Observability : std::uint8_t {
  none,
  moves,         ///< it gives episodes
  bounded_moves  ///< and they end by a fixed step, so the best choice may depend on the step
};

struct Move {
  std::uint64_t key = 0;  ///< of the state, in the scheduler's table
  double earned = 0;      ///< the reward so far
  int choices = 0;        ///< that the state offered
  int choice = 0;
  bool explored = false;  ///< whether the choice was random, and not the scheduler's
};

/// A learner is told no more of a run than its first moves.
inline constexpr std::size_t most_moves = 10'000;

template <class Outcome>
struct Episode {
  using Plain = Outcome;
  Outcome outcome;
  std::vector<Move> moves;  ///< those with more than one choice; none unless the scheduler explores
};

}  // namespace certes::detail
