// The backend on the ranks of a cluster other than 0.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "certes/run/cluster/messages.hpp"
#include "certes/run/threads/thread_pool.hpp"

namespace certes::detail {

/// The backend on every rank but 0. It delivers what the leader does, and meanwhile has its thread pool run the
/// leader's tasks.
class Follower final : public Backend {
 public:
  explicit Follower(Transport& transport) : transport_(transport) {}

  void start(const BackendSetup& setup) override {
    digest_.start(setup.job);
    Workers workers = setup.workers();
    std::string hello;
    append(hello, MessageKind::hello, std::uint64_t{setup.threads}, identity_checksum(setup));
    transport_.send(0, std::move(hello));
    await_message();
    if (unread_.next<MessageKind>() != MessageKind::hello) raise_leaders_failure();
    // With a ring as large as the leader's, there is always room for a task.
    pool_.emplace(std::move(workers), unread_.next<std::uint64_t>(), false, nullptr);
    revision_ = unread_.next<std::int32_t>();
    use_cache_sizes({unread_.next<std::int64_t>(), unread_.next<std::int64_t>(), unread_.next<std::int64_t>()});
  }

  [[nodiscard]] int revision() const override { return revision_; }

  void expect(const RequestHandle& work) override {
    expected_.push_back(work);
    digest_.add(work);
  }

  Delivery next() override {
    while (true) {
      while (unread_.rest.empty()) serve();
      switch (unread_.next<MessageKind>()) {
        case MessageKind::task: accept(); break;
        case MessageKind::delivery: return read_delivery();
        case MessageKind::command: return {.command = {unread_.next<Command::Kind>(), unread_.next<std::uint64_t>()}};
        case MessageKind::end: disagree();
        default: raise_leaders_failure();
      }
    }
  }

  void replan(const Command& /*command*/, bool forget) override {
    if (forget) pool_->drop_before(pool_->posted());
  }

  /// The leader has the last word: it may yet fail to write its journal, or find that the ranks disagree.
  void close(const std::optional<std::string>& failure) override {
    transport_.send(0, goodbye(failure, failure ? 0 : digest_.value()));
    pool_.reset();
    if (leader_left_) return;
    do {
      await_message();
    } while (unread_.next<MessageKind>() != MessageKind::goodbye);
    if (const auto why = read_failure(unread_); why && !failure) throw rank_error(0, *why);
  }

 private:
  struct Task {
    std::uint64_t ticket;
    std::uint64_t leaders_ticket;
  };

  bool receive() {
    transport_.collect();
    std::optional<std::string> bytes = next_message(transport_, 0);
    if (!bytes) return false;
    message_ = std::move(*bytes);
    unread_ = {message_};
    backoff_.heard();
    return true;
  }

  void await_message() {
    while (!receive()) std::this_thread::sleep_for(backoff_.pause());
  }

  void serve() {
    const auto finished = [&](const Task& task) { return pool_->chunk(task.ticket).finished.load(); };
    std::string bytes;
    std::erase_if(running_, [&](const Task& task) {
      if (!finished(task)) return false;
      const Chunk& chunk = pool_->chunk(task.ticket);
      append(bytes, MessageKind::done, task.leaders_ticket, chunk.filled, chunk.seconds);
      append_text(bytes, chunk.outcomes);
      append_error(bytes, chunk.error);
      return true;
    });
    if (!bytes.empty()) {
      transport_.send(0, std::move(bytes));
      backoff_.heard();
    }
    if (!receive())
      pool_->progress().sleep_for(backoff_.pause(), [&] { return std::ranges::any_of(running_, finished); });
  }

  void accept() {
    running_.push_back({pool_->posted(), unread_.next<std::uint64_t>()});
    const auto work = std::ranges::lower_bound(expected_, unread_.next<std::uint64_t>(), {}, &RequestHandle::number);
    if (work == expected_.end() || work->fingerprint != unread_.next<std::uint64_t>()) disagree();
    const auto offset = unread_.next<std::uint64_t>();
    pool_->chunk(pool_->posted()).reset(*work, offset, unread_.next<std::uint64_t>());
    pool_->post();
  }

  Delivery read_delivery() {
    Delivery delivery;
    delivery.work.number = unread_.next<std::uint64_t>();
    delivery.work.fingerprint = unread_.next<std::uint64_t>();
    delivery.count = unread_.next<std::uint64_t>();
    delivery.reused = unread_.next<bool>();
    delivery.outcomes = unread_.text();
    delivery.error = read_error(unread_);
    while (!expected_.empty() && expected_.front().number < delivery.work.number) expected_.pop_front();
    if (expected_.empty() || expected_.front().fingerprint != delivery.work.fingerprint) disagree();
    return delivery;
  }

  [[noreturn]] static void disagree() { throw std::runtime_error(ranks_disagree); }

  [[noreturn]] void raise_leaders_failure() {
    leader_left_ = true;
    throw rank_error(0, read_failure(unread_).value_or("The run ended too soon"));
  }

  Transport& transport_;
  std::optional<ThreadPool> pool_;
  std::deque<RequestHandle> expected_;
  std::vector<Task> running_;
  std::string message_;
  ByteReader unread_;
  Backoff backoff_;
  RunDigest digest_;
  int revision_ = latest_revision;  // only the leader reads the journal
  bool leader_left_ = false;
};

}  // namespace certes::detail
