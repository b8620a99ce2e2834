// A condition variable that spins before it sleeps, on which the threads of a run wait for each other.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "certes/core/compiler.hpp"

namespace certes::detail {

/// Lets threads wait for a condition on sequentially consistent atomics. A wait spins first, since waking a sleeper
/// takes longer than a batch of fast simulations; the lock is touched only when somebody sleeps.
class Notifier {
 public:
  template <class Condition>
  void wait_until(const Condition& condition) {
    for (int turn = 1; turn <= spins; ++turn) {
      if (condition()) return;
      if (turn % spins_per_yield == 0) std::this_thread::yield();  // in case there are more threads than cores
      spin_pause();
    }
    std::unique_lock lock(mutex_);
    ++sleepers_;
    changed_.wait(lock, condition);
    --sleepers_;
  }

  /// Sleeps at once, and not for longer than this.
  template <class Duration, class Condition>
  void sleep_for(Duration duration, const Condition& condition) {
    std::unique_lock lock(mutex_);
    ++sleepers_;
    changed_.wait_for(lock, duration, condition);
    --sleepers_;
  }

  void notify_one() {
    if (has_sleepers()) changed_.notify_one();
  }

  void notify_all() {
    if (has_sleepers()) changed_.notify_all();
  }

 private:
  static constexpr int spins = 4096;
  static constexpr int spins_per_yield = 128;

  bool has_sleepers() {
    if (sleepers_ == 0) return false;
    const std::scoped_lock lock(mutex_);  // a sleeper is now either waiting, or yet to test its condition
    return true;
  }

  std::atomic<int> sleepers_ = 0;
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace certes::detail
