// Turns a scheduler into a choice in each state of a decision process.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <type_traits>

#include "certes/core/domains/scheduler.hpp"
#include "certes/model/concepts.hpp"
#include "certes/model/simulate.hpp"

namespace certes {
namespace detail {

/// Runs a hashed or learned scheduler, which must outlive it. It is shown each state of a run in turn, and remembers
/// one word of them (Legay, Sedwards and Traonouez, Algorithm 1, with a strong mixer for their modular hash).
class Chooser {
 public:
  explicit Chooser(const Scheduler& scheduler)
      : table_(scheduler.certes_data().table.get()),
        seed_(mix(scheduler.number() + golden_gamma)),
        stride_(scheduler.certes_data().by_step ? golden_gamma : 0),
        remembers_(scheduler.certes_data().hash == SchedulerKind::history_dependent) {}

  void reset() {
    memory_ = seed_;
    offset_ = 0;
  }

  template <DecisionProcess M>
  CERTES_INLINE int choose(M& model, const typename M::State& state, int choices) {
    offset_ += stride_;
    if (choices == 1 && !remembers_) return 0;
    const std::uint64_t hash = hash_of(key_of(model, state));
    const std::uint64_t bits = mix(memory_ ^ hash);
    if (remembers_) memory_ = bits;
    key_ = hash + offset_;
    const auto count = static_cast<std::uint32_t>(choices);
    if (table_ != nullptr) {
      if (const std::uint32_t learned = table_->find(key_); learned < count) return static_cast<int>(learned);
    }
    return static_cast<int>((bits >> 32U) * count >> 32U);
  }

  /// The key in the table of the latest state that had several choices.
  [[nodiscard]] std::uint64_t key() const { return key_; }

 private:
  const KeyTable* table_;
  std::uint64_t seed_;
  std::uint64_t stride_;
  bool remembers_;
  std::uint64_t memory_ = seed_;
  std::uint64_t offset_ = 0;
  std::uint64_t key_ = 0;
};

}  // namespace detail

/// What the scheduler chooses in the last of these states, when a run has passed through them all from its start.
template <DecisionProcess M>
int choice_after(M model, const Scheduler& scheduler, std::span<const typename M::State> history) {
  if (scheduler.kind() == SchedulerKind::uniform) throw std::invalid_argument("Uniform choice has no fixed answer");
  detail::require(!history.empty(), "The length of the history", history.size(), "at least 1");
  detail::Chooser chooser(scheduler);
  int chosen = 0;
  for (const typename M::State& state : history) {
    const int choices = detail::choices_in(model, state);
    detail::require(choices > 0, "The number of choices in a state of the history", choices, "at least 1");
    chosen = chooser.choose(model, state, choices);
  }
  return chosen;
}

/// What a memoryless scheduler chooses in this state.
template <DecisionProcess M>
int choice_in(const M& model, const Scheduler& scheduler, const typename M::State& state) {
  if (scheduler.kind() == SchedulerKind::history_dependent) {
    throw std::invalid_argument("The scheduler is history-dependent: give choice_after the states so far");
  }
  return choice_after(model, scheduler, {&state, 1});
}

}  // namespace certes
