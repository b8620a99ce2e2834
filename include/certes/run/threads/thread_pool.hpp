// The worker threads of one run. The dispatcher posts chunks to them.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "certes/os/stopwatch.hpp"
#include "certes/run/journal/journal.hpp"
#include "certes/run/threads/chunk.hpp"
#include "certes/run/threads/notifier.hpp"

namespace certes::detail {

/// Threads that claim chunks from a ring, oldest first. The calling thread posts them. A chunk's ticket is the number
/// of those posted before it, and its place in the ring is free again once it has finished.
class ThreadPool {
 public:
  /// If `caller_works`, the first worker has no thread of its own. Outcomes go to the journal, if there is one.
  ThreadPool(Workers workers, std::size_t ring_size, bool caller_works, Journal* journal)
      : ring_(ring_size), workers_(std::move(workers)), journal_(journal), caller_works_(caller_works) {
    try {
      for (std::size_t i = caller_works ? 1 : 0; i < workers_.size(); ++i) {
        threads_.emplace_back([this, i] { serve(*workers_[i]); });
      }
    } catch (...) {
      stop();
      throw;
    }
  }

  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool() { stop(); }

  [[nodiscard]] std::size_t ring_size() const { return ring_.size(); }
  [[nodiscard]] std::uint64_t posted() const { return posted_.load(std::memory_order_relaxed); }
  Chunk& chunk(std::uint64_t ticket) { return ring_[ticket % ring_.size()]; }

  /// Offers `chunk(posted())` to the workers.
  void post() {
    posted_ = posted() + 1;
    chunk_posted_.notify_one();
  }

  /// The ticket of the oldest chunk that nobody has claimed.
  std::optional<std::uint64_t> claim() {
    std::uint64_t ticket = claimed_;
    do {
      if (ticket >= posted_) return std::nullopt;
    } while (!claimed_.compare_exchange_weak(ticket, ticket + 1));
    return ticket;
  }

  /// Runs a chunk on the calling thread, if that is a worker and there is one.
  bool help() { return caller_works_ && work_once(*workers_[0]); }

  /// For the calling thread. It is notified as chunks finish, and by `alert()`.
  Notifier& progress() { return progress_; }

  /// From any thread: has each worker record what it has done, once its present simulation ends.
  void alert() {
    ++alerts_;
    progress_.notify_one();
  }

  /// From any thread: chunks with earlier tickets finish without starting another simulation.
  void drop_before(std::uint64_t ticket) {
    for (std::uint64_t old = wanted_from_; old < ticket && !wanted_from_.compare_exchange_weak(old, ticket);) {
    }
    alert();
  }

  [[nodiscard]] bool dropped(std::uint64_t ticket) const { return ticket < wanted_from_; }

  static constexpr std::uint64_t all = ~std::uint64_t{0};

 private:
  bool work_once(AnyWorker& worker) {
    const std::optional<std::uint64_t> ticket = claim();
    if (!ticket) return false;
    Chunk& mine = chunk(*ticket);
    const Stopwatch stopwatch;
    try {
      for (std::uint64_t seen = alerts_; mine.fillable() && !dropped(*ticket); seen = alerts_) {
        const std::uint64_t filled = mine.filled;
        const std::size_t size = mine.outcomes.size();
        worker.fill(mine, alerts_, seen);
        if (journal_ != nullptr) journal_->record(mine, filled, std::string_view(mine.outcomes).substr(size));
      }
    } catch (...) {
      mine.error = std::current_exception();
    }
    mine.seconds = stopwatch.seconds();
    mine.finished = true;
    progress_.notify_one();
    return true;
  }

  void serve(AnyWorker& worker) {
    while (wanted_from_ != all) {
      if (!work_once(worker)) chunk_posted_.wait_until([&] { return wanted_from_ == all || claimed_ < posted_; });
    }
  }

  void stop() {
    drop_before(all);
    chunk_posted_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  // Written often.
  alignas(cache_line) std::atomic<std::uint64_t> posted_ = 0;
  std::atomic<std::uint64_t> claimed_ = 0;

  // Seldom written.
  alignas(cache_line) std::atomic<std::uint64_t> alerts_ = 0;
  std::atomic<std::uint64_t> wanted_from_ = 0;
  std::vector<Chunk> ring_;
  Workers workers_;
  Journal* journal_;
  bool caller_works_;
  Notifier chunk_posted_;
  Notifier progress_;
  std::vector<std::thread> threads_;
};

}  // namespace certes::detail
