// Carries a cluster's messages over MPI.
#pragma once

#include <cstddef>
#include <deque>
#include <limits>
#include <list>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "certes/run/cluster/messages.hpp"
#include "certes/run/cluster/mpi_library.hpp"

namespace certes::detail {

/// Messages over a communicator of its own. An error in MPI ends the whole job, as a lost rank does.
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): it cannot see that MPI_Test completes a request
class MpiTransport final : public Transport {
 public:
  explicit MpiTransport(MPI_Comm ranks) {
    MPI_Comm_dup(ranks, &ranks_);
    MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
    int size = 0;
    MPI_Comm_size(ranks_, &size);
    MPI_Comm_rank(ranks_, &rank_);
    inboxes_.resize(static_cast<std::size_t>(size));
  }

  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;

  /// Tells the ranks that it talks to that it has gone, so that none waits for it, and then waits for them to go.
  ~MpiTransport() override {
    const int first = rank_ == 0 ? 1 : 0;
    const int end = rank_ == 0 ? size() : 1;
    for (int other = first; other < end; ++other) post(other, {});
    const Backoff patience;
    for (int other = first; other < end || !sending_.empty(); collect()) {
      const std::optional<std::string> bytes = other < end ? take(other) : std::nullopt;
      if (!bytes) std::this_thread::sleep_for(patience.pause());
      if (bytes && bytes->empty()) ++other;
    }
    MPI_Comm_free(&ranks_);
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return static_cast<int>(inboxes_.size()); }

  void send(int rank, std::string bytes) override {
    require_within("The size of a message between ranks", bytes.size(), 1, std::numeric_limits<int>::max());
    // A rank that reads nothing must not use up this one's memory.
    for (const Backoff patience; unsent_ > most_unsent; collect()) std::this_thread::sleep_for(patience.pause());
    post(rank, std::move(bytes));
  }

  void collect() override {
    std::erase_if(sending_, [&](Sending& one) {
      int sent = 0;
      MPI_Test(&one.request, &sent, MPI_STATUS_IGNORE);
      if (sent != 0) unsent_ -= one.bytes.size();
      return sent != 0;
    });
    // Open MPI's probe takes in new messages only after it has looked, so it may have to look twice.
    for (int misses = 0; misses < 2;) {
      int found = 0;
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks_, &found, &status);
      misses = found == 0 ? misses + 1 : 0;
      if (found == 0) continue;
      int size = 0;
      MPI_Get_count(&status, MPI_BYTE, &size);
      std::string& bytes = inbox(status.MPI_SOURCE).emplace_back(static_cast<std::size_t>(size), '\0');
      MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, ranks_, MPI_STATUS_IGNORE);
    }
  }

  std::optional<std::string> take(int rank) override {
    std::deque<std::string>& messages = inbox(rank);
    if (messages.empty()) return std::nullopt;
    if (messages.front().empty()) return "";
    std::string bytes = std::move(messages.front());
    messages.pop_front();
    return bytes;
  }

 private:
  static constexpr std::size_t most_unsent = 1U << 28U;

  struct Sending {
    std::string bytes;
    MPI_Request request{};
  };

  std::deque<std::string>& inbox(int rank) { return inboxes_[static_cast<std::size_t>(rank)]; }

  void post(int rank, std::string bytes) {
    sending_.push_back({std::move(bytes)});
    Sending& one = sending_.back();
    unsent_ += one.bytes.size();
    MPI_Isend(one.bytes.data(), static_cast<int>(one.bytes.size()), MPI_BYTE, rank, 0, ranks_, &one.request);
  }

  MPI_Comm ranks_{};
  int rank_ = 0;
  std::vector<std::deque<std::string>> inboxes_;
  std::list<Sending> sending_;  // a list, since MPI holds the address of the bytes
  std::size_t unsent_ = 0;
};
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

}  // namespace certes::detail
