// What a backend can tell the driver in place of outcomes.
#pragma once

#include <cstdint>

namespace certes::detail {

/// What the clock or the user asks of a job.
struct Command {
  enum class Kind : std::uint8_t {
    none,
    shorten,      ///< a search has time for this many more simulations before it confirms
    confirm_now,  ///< it must confirm now, with at most this many
    stop,
  };

  Kind kind = Kind::none;
  std::uint64_t simulations = 0;
};

}  // namespace certes::detail
