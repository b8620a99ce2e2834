// The backend for threads. It joins the thread pool, the journal and the run monitor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include "certes/run/backend.hpp"
#include "certes/run/run_monitor.hpp"
#include "certes/run/threads/chunk_sizer.hpp"
#include "certes/run/threads/thread_pool.hpp"

namespace certes::detail {

/// Cuts requests into chunks for a thread pool, and delivers their outcomes in order. The size of the pool's ring
/// bounds how far workers run ahead.
class Dispatcher : public Backend {
 public:
  /// While the calling thread simulates, nothing new is posted. With many workers that costs more than a thread does.
  void start(const BackendSetup& setup) override {
    const std::size_t threads = setup.threads;
    begin(setup, threads, threads <= 2 || (threads < 16 && threads <= std::thread::hardware_concurrency()), 100e-6);
  }

  [[nodiscard]] int revision() const override { return journal_ ? journal_->revision() : latest_revision; }

  void expect(const RequestHandle& work) override {
    uncut_.push_back(work);
    outstanding_ += work.count;
  }

  Delivery next() override {
    while (true) {
      if (const Command command = next_command(); command.kind != Command::Kind::none) return {.command = command};
      post_chunks();
      const Chunk& chunk = pool_->chunk(delivered_);
      if (!await(chunk)) continue;
      if (pool_->dropped(delivered_++)) continue;
      if (chunk.filled < chunk.count && !chunk.error) {  // its worker saw the request to stop before the monitor did
        stopped_ = true;
        return {.command = {Command::Kind::stop}};
      }
      if (chunk.role == Chunk::Role::check) {
        journal_->compare(chunk);
        continue;
      }
      const bool reused = chunk.role == Chunk::Role::recalled;
      if (!reused) sizer_.record(chunk.count, chunk.seconds);
      outstanding_ -= chunk.count;
      given_ += chunk.filled;
      Delivery delivery{chunk.outcomes, chunk.filled, chunk.work, reused, chunk.error};
      if (monitor_) monitor_->count(delivery);
      return delivery;
    }
  }

  void replan(const Command& command, bool forget) override {
    if (journal_) journal_->replan(given_, command, forget);
    if (!forget) return;
    cut_ = given_;
    pool_->drop_before(pool_->posted());
    uncut_.clear();
    offset_ = outstanding_ = 0;
  }

  CERTES_COLD void close(const std::optional<std::string>& failure) override {
    timer_.reset();
    pool_.reset();
    try {
      if (journal_) journal_->close(!failure && !stopped_);
    } catch (const JournalError&) {
      if (!failure) throw;
    }
    if (monitor_ && !failure) monitor_->report(true);
  }

 protected:
  static constexpr std::size_t chunks_per_worker = 8;

  /// `workers` counts those of other processes too.
  CERTES_COLD void begin(const BackendSetup& setup, std::size_t workers, bool caller_works, double seconds_per_chunk) {
    if (needs_monitoring(setup.options)) monitor_.emplace(setup.options, setup.job);
    journal_ = setup.options.journal.open({setup.run, setup.kind, setup.options.time_limit});
    sizer_ = ChunkSizer(workers, setup.lanes, seconds_per_chunk);
    pool_.emplace(setup.workers(), workers * chunks_per_worker, caller_works, journal_.get());
    if (!monitor_) return;
    const auto tick = [this] { pool_->drop_before(monitor_->tick() ? ThreadPool::all : 0); };
    tick();
    timer_.emplace(monitor_->period(), tick);
  }

  /// Whether there is reason to stop waiting for the chunk.
  [[nodiscard]] bool should_wake(const Chunk& chunk) const { return chunk.finished || (monitor_ && monitor_->due()); }

  /// Waits, and may simulate meanwhile. Returns true if the chunk has finished, and false if the monitor is due.
  virtual bool await(const Chunk& chunk) {
    while (!should_wake(chunk) && pool_->help()) {
    }
    pool_->progress().wait_until([&] { return should_wake(chunk); });
    return chunk.finished;
  }

  [[nodiscard]] bool idle() const { return outstanding_ == 0; }
  ThreadPool& pool() { return *pool_; }
  Journal* journal() { return journal_.get(); }

 private:
  /// While a journal retraces a hurried run, its commands stand in for those of the clock.
  Command next_command() {
    Command command;
    if (monitor_ && monitor_->due()) {
      if (journal_) journal_->require_written();
      command = monitor_->look(!journal_ || !journal_->retracing());
      stopped_ = command.kind == Command::Kind::stop;
    }
    if (command.kind == Command::Kind::none && command_due(given_)) command = journal_->take_command();
    return command;
  }

  [[nodiscard]] bool command_due(std::uint64_t simulations) const {
    return journal_ && journal_->next_command_after() <= simulations;
  }

  void post_chunks() {
    while (!uncut_.empty() && !command_due(cut_) && pool_->posted() < delivered_ + pool_->ring_size()) {
      const RequestHandle& work = uncut_.front();
      Chunk& chunk = pool_->chunk(pool_->posted());
      chunk.reset(work, offset_, sizer_.next(work.count - offset_, outstanding_));
      if (journal_) journal_->recall(chunk);
      if (chunk.role != Chunk::Role::check) {
        offset_ += chunk.count;
        cut_ += chunk.count;
      }
      if (offset_ == work.count) {
        uncut_.pop_front();
        offset_ = 0;
      }
      pool_->post();
    }
  }

  // Each of these uses those before it, from its threads.
  std::optional<RunMonitor> monitor_;
  std::unique_ptr<Journal> journal_;
  std::optional<ThreadPool> pool_;
  std::optional<PeriodicTimer> timer_;

  ChunkSizer sizer_{1, 1, 0};
  std::deque<RequestHandle> uncut_;
  std::uint64_t offset_ = 0;       // into the first uncut request
  std::uint64_t outstanding_ = 0;  // simulations expected and not yet delivered
  std::uint64_t delivered_ = 0;    // chunks
  std::uint64_t given_ = 0;        // simulations delivered
  std::uint64_t cut_ = 0;          // those, and the ones in chunks that are still wanted
  bool stopped_ = false;
};

}  // namespace certes::detail
