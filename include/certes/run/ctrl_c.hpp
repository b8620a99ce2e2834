// `CtrlC`, the stop token that lets Ctrl-C or a scheduler end a run with the result so far.
#pragma once

#include <memory>

#include "certes/os/stop_signals.hpp"

namespace certes {

/// A stop token for Ctrl-C, SIGTERM and SIGHUP: `{.stop = certes::CtrlC{}}`. It handles them for as long as it or a
/// copy lives. A second one, over half a second after the first, ends the program.
class CtrlC {
 public:
  CtrlC() = default;

  [[nodiscard]] bool stop_requested() const { return detail::stop_signals_caught() != caught_before_; }

 private:
  int caught_before_ = detail::stop_signals_caught();
  std::shared_ptr<void> handler_ = detail::catch_stop_signals();
};

}  // namespace certes
