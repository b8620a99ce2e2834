// The signal handler behind stop_signals.hpp. A signal belongs to the whole process, so its state is global.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <mutex>

#include "certes/core/compiler.hpp"
#include "certes/os/posix.hpp"
#include "certes/os/stop_signals.hpp"
#include "certes/os/windows.hpp"

namespace certes::detail {

class StopSignals {
 public:
  static inline std::atomic<int> caught = 0;

  /// An ignored signal stays so, as `nohup` and a shell's `&` intend. So does a handler of the program's own, unless it
  /// is for Ctrl-C itself.
  static void add_user() {
    const std::scoped_lock lock(mutex);
    first_caught_at = never;
    if (users++ > 0) return;
    for (std::size_t i = 0; const int signal : stop_signals) {
      const SignalHandler old = handler_of(previous[i++] = signal_action(signal));
      if (old == SIG_DFL || (signal == SIGINT && old != SIG_IGN)) handle_signal(signal, handle);
    }
  }

  static void remove_user() {
    const std::scoped_lock lock(mutex);
    if (--users > 0) return;
    for (std::size_t i = 0; i < stop_signals.size(); ++i) {
      if (handler_of(signal_action(stop_signals[i])) == handle) restore_signal(stop_signals[i], previous[i]);
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  static constexpr Clock::time_point never{};

  /// `timeout` signals a program and then its group, and systemd can send two kinds. Those are one request.
  static constexpr std::chrono::milliseconds same_request{500};

  static void handle(int signal) {
    handle_signal(signal, handle);  // Windows forgets a handler when it calls it
    const Clock::time_point now = Clock::now();
    Clock::time_point first = never;
    if (!first_caught_at.compare_exchange_strong(first, now) && now - first > same_request) {
      handle_signal(signal, SIG_DFL);
      static_cast<void>(std::raise(signal));
      std::_Exit(128 + signal);  // the first process of a container outlives its own signal
    }
    ++caught;
  }

  static inline std::atomic<Clock::time_point> first_caught_at = never;
  static inline std::mutex mutex;
  static inline int users = 0;
  static inline std::array<SignalAction, stop_signals.size()> previous{};
};

CERTES_DEFINE std::shared_ptr<void> catch_stop_signals() {
  StopSignals::add_user();
  return {nullptr, [](void* /*nothing*/) { StopSignals::remove_user(); }};
}

CERTES_DEFINE int stop_signals_caught() { return StopSignals::caught; }

}  // namespace certes::detail
