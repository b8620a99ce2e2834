// The driver's way to get requests simulated. It knows the trial's type, and hides that from the backend by turning
// outcomes into bytes.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "certes/os/machine.hpp"
#include "certes/run/backend.hpp"
#include "certes/run/fingerprint.hpp"
#include "certes/run/simulator.hpp"

namespace certes::detail {

template <class Source, class Input>
class EncodingWorker final : public AnyWorker {
 public:
  EncodingWorker(const Source& source, const RunOptions& options) : simulator_(source, options.seed, options.range) {
    simulator_.heed_stop(options.stop.requested);
  }

  [[nodiscard]] std::vector<std::string> warnings() const { return simulator_.warnings(); }

  void fill(Chunk& chunk, const std::atomic<std::uint64_t>& alerts, std::uint64_t seen) override {
    std::string& bytes = chunk.outcomes;
    std::size_t used = bytes.size();
    std::uint64_t filled = chunk.filled;
    const auto sink = [&](const auto& outcome) {
      if (const std::size_t needed = used + most_bytes(outcome); needed > bytes.size()) bytes.resize(2 * needed + 200);
      used = static_cast<std::size_t>(store_outcome(bytes.data() + used, outcome) - bytes.data());
      ++filled;
      return alerts.load(std::memory_order_relaxed) == seen;
    };
    try {
      simulator_.run(*static_cast<const Request<Input>*>(chunk.work.request), chunk.offset + filled,
                     chunk.count - filled, sink);
    } catch (const FailedSimulation& failure) {
      chunk.abandoned = failure.abandoned();
      if (!chunk.abandoned) chunk.error = std::current_exception();
    }
    bytes.resize(used);
    chunk.filled = filled;
  }

 private:
  Simulator<Source, Input> simulator_;
};

/// Gets the requests of one run simulated. With one thread and nothing to watch it does that itself, and simulates
/// only what is consumed. Otherwise it is the typed end of a backend.
template <class Source, class Input>
class Executor {
  using Outcome = OutcomeOf<Source, Input>;

 public:
  void start(const Source& trial, const RunOptions& options, const RunRecord& run, const JobView& job) {
    const auto threads = static_cast<std::size_t>(options.threads == 0 ? usable_cores() : options.threads);
    if (threads == 1 && !needs_monitoring(options) && options.cluster == nullptr) {
      warnings_ = alone_.emplace(trial, options.seed, options.range).warnings();
      return;
    }
    fingerprints_ = options.journal || options.cluster != nullptr;
    backend_ = options.cluster != nullptr ? options.cluster->certes_backend() : make_dispatcher();
    const auto make_worker = [&]() -> std::unique_ptr<AnyWorker> {
      auto worker = std::make_unique<EncodingWorker<Source, Input>>(trial, options);
      warnings_ = worker->warnings();
      return worker;
    };
    backend_->start({options, run, outcome_kind<Outcome>, job, threads, Simulator<Source, Input>::lanes, make_worker});
  }

  /// The request must stay where it is until it has been delivered, or the executor is closed.
  void expect(const Request<Input>& request, bool hurried) {
    if (alone_) return;
    RequestHandle work{.request = &request, .number = asked_, .count = request.count, .hurried = hurried};
    if (fingerprints_) {
      work.fingerprint = fingerprint_of(request, false);
      work.rounded_fingerprint = fingerprint_of(request, true);
    }
    backend_->expect(work);
    asked_ += request.count;
  }

  /// Gives `sink` up to `most` outcomes of the oldest request from `offset` on, for as long as it returns true; or
  /// else returns a command.
  template <class Sink>
  Command deliver(const Request<Input>& request, std::uint64_t offset, std::uint64_t most, const Sink& sink) {
    if (alone_) {
      alone_->run(request, offset, most, sink);
      return {};
    }
    if (held_.count == 0 && !held_.error) held_ = backend_->next();
    if (held_.count == 0 && held_.error) std::rethrow_exception(held_.error);
    ByteReader reader{held_.outcomes};
    const std::uint64_t count = std::min(most, held_.count);
    std::uint64_t given = 0;
    for (bool wanted = true; wanted && given < count; ++given) {
      load_outcome(reader, outcome_);
      wanted = sink(outcome_);
    }
    held_.outcomes = reader.rest;
    held_.count -= given;
    if (held_.reused) reused_ += given;
    return held_.command;
  }

  [[nodiscard]] std::uint64_t reused() const { return reused_; }
  [[nodiscard]] int revision() const { return backend_ ? backend_->revision() : latest_revision; }

  /// Those of the trial. They come from a worker's, since a factory may be called only for a worker.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Only straight after a command.
  void replan(const Command& command, bool forget) { backend_->replan(command, forget); }

  void close(const std::optional<std::string>& failure) {
    if (backend_) backend_->close(failure);
  }

 private:
  std::optional<Simulator<Source, Input>> alone_;
  std::unique_ptr<Backend> backend_;
  std::vector<std::string> warnings_;
  bool fingerprints_ = false;
  std::uint64_t asked_ = 0;
  std::uint64_t reused_ = 0;
  Delivery held_;      // what is left of the latest
  Outcome outcome_{};  // kept for any buffer of its own
};

}  // namespace certes::detail
