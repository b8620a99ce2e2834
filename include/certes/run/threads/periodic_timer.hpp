// A background thread that calls a function at intervals, to check deadlines or to flush a journal.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

#include "certes/os/stopwatch.hpp"

namespace certes::detail {

/// Calls a function again and again on a thread of its own, for as long as it lives. The function must not throw.
class PeriodicTimer {
 public:
  PeriodicTimer(Seconds pause, std::function<void()> tick)
      : thread_([this, pause, tick = std::move(tick)] {
          std::unique_lock lock(mutex_);
          while (!ending_.wait_for(lock, pause, [&] { return ended_; })) {
            lock.unlock();
            tick();
            lock.lock();
          }
        }) {}

  PeriodicTimer(const PeriodicTimer&) = delete;
  PeriodicTimer& operator=(const PeriodicTimer&) = delete;

  ~PeriodicTimer() {
    {
      const std::scoped_lock lock(mutex_);
      ended_ = true;
    }
    ending_.notify_one();
    thread_.join();
  }

 private:
  std::mutex mutex_;
  std::condition_variable ending_;
  bool ended_ = false;
  std::thread thread_;
};

}  // namespace certes::detail
