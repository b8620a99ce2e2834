// Watches the time limit and the stop token of a run, and reports its progress. The dispatcher turns to it between
// chunks.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "certes/core/require.hpp"
#include "certes/run/backend.hpp"
#include "certes/run/threads/periodic_timer.hpp"

namespace certes::detail {

/// Reads the clock for a run. It reports its progress, and says when it must be shortened or stopped.
class RunMonitor {
 public:
  /// What a search does once it is hurried is of no use to a later run with more time, so one with a journal is left
  /// alone for longer.
  RunMonitor(const RunOptions& options, JobView job)
      : options_(options),
        job_(std::move(job)),
        limit_(options.time_limit.value_or(infinity)),
        checkpoint_(options.journal ? 2 : 0) {}

  [[nodiscard]] Seconds period() const { return Seconds(std::clamp(limit_ / 200, 0.001, 0.05)); }

  /// From any thread. Returns whether the run must stop.
  bool tick() {
    if (elapsed() >= limit_ || (options_.stop.requested && options_.stop.requested())) stopping_ = true;
    due_ = true;
    return stopping_;
  }

  /// Whether it is time to `look()`.
  [[nodiscard]] bool due() const { return due_; }

  /// Rates leave out the time that a journal's replay takes.
  void count(const Delivery& delivery) {
    delivered_ += delivery.count;
    if (delivery.reused) fresh_since_ = checked_at_ = {elapsed(), delivered_};
  }

  CERTES_COLD Command look(bool may_hurry) {
    due_ = false;
    if (stopping_) return {Command::Kind::stop};
    if (elapsed() >= next_report_) report(false);
    const double now = elapsed();
    if (!may_hurry || checkpoint_ == checkpoints.size() || now < checkpoints[checkpoint_] * limit_) return {};
    const double rate = rate_since(checked_at_);
    if (rate == 0) return {};
    checked_at_ = {now, delivered_};
    while (checkpoint_ < checkpoints.size() && now >= checkpoints[checkpoint_] * limit_) ++checkpoint_;
    if (checkpoint_ == 1 && delivered_ < 4) return {};  // so few mostly time the simulator's start
    const bool last = checkpoint_ == checkpoints.size();
    if (!last && options_.journal && gets_far_enough(rate * (checkpoints.back() * limit_ - now))) return {};
    const double seconds = last ? 0.6 * (limit_ - now) : end_of_search * limit_ - now;
    return {last ? Command::Kind::confirm_now : Command::Kind::shorten,
            static_cast<std::uint64_t>(std::clamp(rate * seconds, 0.0, static_cast<double>(most_simulations)))};
  }

  CERTES_COLD void report(bool finished) {
    if (!observer_) return;
    Progress progress{.total = job_.total(),
                      .seconds = elapsed(),
                      .rate = rate_since(fresh_since_),
                      .answer = job_.snapshot(),
                      .finished = finished};
    progress.simulations = progress.answer.simulations;
    double left = finished ? 0 : std::max(0.0, limit_ - progress.seconds);
    if (progress.total && progress.rate > 0) {
      left = std::min(left, static_cast<double>(*progress.total - progress.simulations) / progress.rate);
    }
    if (left < infinity) progress.seconds_left = left;
    observer_(progress);
    // A slow snapshot or observer gets at most a fiftieth of the time.
    next_report_ = progress.seconds + std::max(0.1, 50 * (elapsed() - progress.seconds));
  }

 private:
  // Shares of the time limit. Confirming takes about a twentieth of it, and has room for three times that.
  static constexpr std::array checkpoints{0.1, 0.4, 0.7, 0.9};
  static constexpr double end_of_search = 0.85;

  struct Moment {
    double seconds = 0;
    std::uint64_t delivered = 0;
  };

  [[nodiscard]] double elapsed() const { return stopwatch_.seconds(); }

  /// A search that gets through a fifth of its plan has a leader worth confirming, and the next run can go on from
  /// there.
  [[nodiscard]] bool gets_far_enough(double more_simulations) const {
    const std::optional<std::uint64_t> total = job_.total();
    return total && 5 * (static_cast<double>(delivered_) + more_simulations) >= static_cast<double>(*total);
  }

  [[nodiscard]] double rate_since(const Moment& moment) const {
    return static_cast<double>(delivered_ - moment.delivered) / std::max(1e-9, elapsed() - moment.seconds);
  }

  const RunOptions& options_;
  std::function<void(const Progress&)> observer_ = options_.progress;  // a copy, since it may keep state
  JobView job_;
  double limit_;
  Stopwatch stopwatch_;
  std::atomic<bool> due_ = false;
  std::atomic<bool> stopping_ = false;
  std::size_t checkpoint_;
  std::uint64_t delivered_ = 0;
  Moment fresh_since_;
  Moment checked_at_;
  double next_report_ = 0.1;
};

}  // namespace certes::detail
