// The backend on rank 0 of a cluster. It hands out the work, and sends every rank the outcomes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "certes/run/cluster/messages.hpp"
#include "certes/run/threads/dispatcher.hpp"

namespace certes::detail {

/// The dispatcher on rank 0. The calling thread claims chunks for the other ranks as they have room for them.
class Leader final : public Dispatcher {
 public:
  explicit Leader(Transport& transport) : transport_(transport) {
    for (int rank = 1; rank < transport.size(); ++rank) peers_.push_back({rank});
  }

  void start(const BackendSetup& setup) override {
    identity_ = identity_checksum(setup);
    digest_.start(setup.job);
    read_until([](const Peer& peer) { return peer.threads > 0 || peer.left; });
    require_all_present();
    std::size_t workers = setup.threads;
    for (const Peer& peer : peers_) workers += peer.threads;
    begin(setup, workers, false, seconds_per_chunk);
    for (Peer& peer : peers_) {
      append(peer.unsent, MessageKind::hello, std::uint64_t{pool().ring_size()}, std::int32_t{revision()});
      for (const std::int64_t size : cache_sizes()) append(peer.unsent, size);
      flush(peer);
    }
  }

  void expect(const RequestHandle& work) override {
    Dispatcher::expect(work);
    digest_.add(work);
  }

  Delivery next() override {
    const Delivery delivery = Dispatcher::next();
    std::string entry;
    if (delivery.command.kind != Command::Kind::none) {
      append(entry, MessageKind::command, delivery.command.kind, delivery.command.simulations);
    } else {
      append(entry, MessageKind::delivery, delivery.work.number, delivery.work.fingerprint, delivery.count,
             delivery.reused);
      append_text(entry, delivery.outcomes);
      append_error(entry, delivery.error);
    }
    // When nothing is left to do it goes at once, so that all ranks plan at the same time.
    for (Peer& peer : peers_) {
      peer.unsent += entry;
      if (peer.unsent.size() > 60'000 || delivery.command.kind != Command::Kind::none || idle()) flush(peer);
    }
    return delivery;
  }

  void close(const std::optional<std::string>& failure) override {
    closing_ = true;
    try {
      Dispatcher::close(failure);
      if (!failure) require_agreement();
    } catch (...) {
      part(current_message());
      throw;
    }
    part(failure);
  }

 private:
  /// Long beside the delay of a message.
  static constexpr double seconds_per_chunk = 4e-3;

  struct Pace {
    double seconds = 0;
    double simulations = 0;

    void add(double time, std::uint64_t count) {
      seconds = 0.99 * seconds + time;
      simulations = 0.99 * simulations + static_cast<double>(count);
    }
  };

  struct Peer {
    int rank;
    std::size_t threads = 0;
    std::size_t busy = 0;  // chunks
    std::string unsent{};
    Pace pace{};
    double latest = infinity;  // the seconds that its last chunk took
    double rests_until = 0;    // by the stopwatch
    bool left = false;
    std::optional<std::string> failure{};
    std::uint64_t digest = 0;
  };

  bool await(const Chunk& chunk) override {
    read();
    require_all_present();
    hand_out();
    if (!should_wake(chunk)) pool().progress().sleep_for(backoff_.pause(), [&] { return should_wake(chunk); });
    if (!chunk.finished) return false;
    backoff_.heard();
    if (chunk.role == Chunk::Role::fresh) pace_.add(chunk.seconds, chunk.filled);
    return true;
  }

  /// A chunk to each rank in turn. A thread gets a second only if they are short, to hide the delay of messages.
  void hand_out() {
    const double now = stopwatch_.seconds();
    for (bool wanted = true; std::exchange(wanted, false);) {
      for (Peer& peer : peers_) {
        const std::size_t room = peer.threads * (peer.latest < 2 * seconds_per_chunk ? 2 : 1);
        if (peer.busy >= room || now < peer.rests_until) continue;
        const std::optional<std::uint64_t> ticket = pool().claim();
        wanted = ticket.has_value();
        if (!wanted) break;
        assign(peer, *ticket);
      }
    }
    for (Peer* peer : std::exchange(assigned_, {})) flush(*peer);
  }

  void assign(Peer& peer, std::uint64_t ticket) {
    Chunk& chunk = pool().chunk(ticket);
    if (chunk.role == Chunk::Role::recalled || pool().dropped(ticket)) {
      chunk.finished = true;
      return;
    }
    append(peer.unsent, MessageKind::task, ticket, chunk.work.number, chunk.work.fingerprint, chunk.offset,
           chunk.count);
    ++peer.busy;
    assigned_.push_back(&peer);
  }

  void flush(Peer& peer) {
    if (!peer.unsent.empty()) transport_.send(peer.rank, std::exchange(peer.unsent, {}));
  }

  void read() {
    transport_.collect();
    for (Peer& peer : peers_) {
      while (!peer.left) {
        const std::optional<std::string> bytes = next_message(transport_, peer.rank);
        if (!bytes) break;
        backoff_.heard();
        for (ByteReader reader{*bytes}; !reader.rest.empty();) read_entry(peer, reader);
      }
    }
  }

  void read_entry(Peer& peer, ByteReader& reader) {
    const auto kind = reader.next<MessageKind>();
    if (kind == MessageKind::hello) {
      peer.threads = reader.next<std::uint64_t>();
      if (reader.next<std::uint64_t>() != identity_)
        peer.failure = "The question, seed or options differ from those on rank 0";
    } else if (kind == MessageKind::goodbye) {
      peer.left = true;
      peer.failure = read_failure(reader);
      peer.digest = reader.next<std::uint64_t>();
    } else if (closing_) {
      reader.rest = {};
    } else {
      take_back(peer, reader);
    }
  }

  void take_back(Peer& peer, ByteReader& reader) {
    Chunk& chunk = pool().chunk(reader.next<std::uint64_t>());
    chunk.filled = reader.next<std::uint64_t>();
    chunk.seconds = peer.latest = reader.next<double>();
    chunk.outcomes = reader.text();
    chunk.error = read_error(reader);
    if (journal() != nullptr) journal()->record(chunk, 0, chunk.outcomes);
    chunk.finished = true;
    --peer.busy;

    // Outcomes are consumed in order, so the rest wait for a rank that is several times slower. It gets little work.
    peer.pace.add(chunk.seconds, chunk.filled);
    if (peer.pace.seconds * pace_.simulations > 4 * pace_.seconds * peer.pace.simulations) {
      peer.rests_until = stopwatch_.seconds() + 10 * chunk.seconds;
    }
  }

  void require_all_present() const {
    for (const Peer& peer : peers_) {
      if (peer.failure || peer.left) throw rank_error(peer.rank, peer.failure.value_or(ranks_disagree));
    }
  }

  /// A rank can go astray on the last requests, when nothing is left for this one to wait for.
  void require_agreement() {
    for (Peer& peer : peers_) {
      append(peer.unsent, MessageKind::end);
      flush(peer);
    }
    read_until([](const Peer& peer) { return peer.left; });
    const std::uint64_t digest = digest_.value();
    for (const Peer& peer : peers_) {
      if (peer.failure || peer.digest != digest) throw rank_error(peer.rank, peer.failure.value_or(ranks_disagree));
    }
  }

  template <class Condition>
  void read_until(const Condition& holds) {
    for (read(); !std::ranges::all_of(peers_, holds); read()) std::this_thread::sleep_for(backoff_.pause());
  }

  void part(const std::optional<std::string>& failure) {
    for (Peer& peer : peers_) {
      flush(peer);
      transport_.send(peer.rank, goodbye(failure));
    }
    read_until([](const Peer& peer) { return peer.left; });
  }

  Transport& transport_;
  std::vector<Peer> peers_;
  std::vector<Peer*> assigned_;
  std::uint64_t identity_ = 0;
  RunDigest digest_;
  Pace pace_;  // of all workers
  Backoff backoff_;
  Stopwatch stopwatch_;
  bool closing_ = false;
};

}  // namespace certes::detail
