// A run that can be paused and copied. Splitting is made of these, and `replay` follows one to show a rare event.
#pragma once

#include <concepts>
#include <cstdint>
#include <stdexcept>
#include <utility>

#include "certes/model/model_trial.hpp"

namespace certes::detail {

template <class M, class P>
concept Clones = ScalarModel<M> && std::copy_constructible<typename M::State> &&
                 std::copy_constructible<Observer<M, P>> && requires(const Observer<M, P>& observer) {
                   { observer.outcome() } -> std::convertible_to<YesNo>;
                 };

/// A run that pauses in each state, where it can be copied. Splitting and its replays share this code, and so round
/// alike.
template <Model M, PropertyOf<M> P>
class Clone {
 public:
  CERTES_ONE_COPY Clone(const BoundModel<M, P>& run, M& model, Rng rng, DrawWatch* watch = nullptr) try
      : rng_(std::move(rng)),
        state_(start(model, run.start, watched(watch))),
        observer_(run.observer),
        clock_(model, observer_.bounded) {
    observer_.reset();
    arrive(model);
  } catch (...) {
    throw StepError(0, current_message());
  }

  [[nodiscard]] const typename M::State& state() const { return state_; }
  [[nodiscard]] double time() const { return entered_at_; }
  [[nodiscard]] std::uint64_t steps() const { return static_cast<std::uint64_t>(taken_); }

  /// Whether it needs another transition.
  [[nodiscard]] bool running() const { return choices_ > 0; }
  [[nodiscard]] auto outcome() const { return observer_.outcome(); }

  Observer<M, P>& observer() { return observer_; }
  void draw_from(const Rng& rng) { rng_ = rng; }

  /// Makes a transition. Returns whether it entered a state, which a timed run that has passed its horizon does not.
  CERTES_ONE_COPY bool advance(M& model, DrawWatch* watch = nullptr) try {
    if (take_step(model, observer_, state_, std::exchange(choices_, 0), watched(watch), clock_, taken_)) {
      arrive(model);
      return true;
    }
    require_no_nan(state_);
    return false;
  } catch (...) {
    throw StepError(steps(), current_message());
  }

 private:
  Rng& watched(DrawWatch* watch) {
    rng_.certes_watch(watch);
    return rng_;
  }

  void arrive(M& model) {
    entered_at_ = clock_.time();
    if (!observer_.enter(model, state_, entered_at_)) choices_ = prepare_step(model, observer_, state_, clock_);
    if (!running()) require_no_nan(state_);
  }

  Rng rng_;
  typename M::State state_;
  Observer<M, P> observer_;
  Clock<M> clock_;
  double entered_at_ = 0;
  double taken_ = 0;
  int choices_ = 0;
};

/// Runs the line of clones that a witness of splitting names.
template <Model M, PropertyOf<M> P>
auto follow_branches(BoundModel<M, P> run, const Witness& witness, const StateSink<typename M::State>& sink) {
  DrawWatch watch;
  ForcedDraws forced;
  const auto forcing = [&](std::uint64_t step) {
    forced = {};
    for (const Branch& branch : witness.branches) {
      if (branch.step == step && ForcedDraw::is(branch) && !forced.full()) forced.add(ForcedDraw::of(branch));
    }
    watch.begin(&forced, nullptr);
    return &watch;
  };
  Clone<M, P> clone(run, run.model, Rng(witness.stream), forcing(0));
  sink(clone.state(), clone.time());
  // The first branch names the stream that it began with, from which the start may have drawn.
  const bool named = witness.branches.front() == Branch{0, witness.stream.index};
  for (auto branch = witness.branches.begin() + (named ? 1 : 0); clone.running();) {
    for (; branch != witness.branches.end() && branch->step <= clone.steps(); ++branch) {
      if (!ForcedDraw::is(*branch)) clone.draw_from(Rng({witness.stream.seed, witness.stream.key, branch->index}));
    }
    if (clone.advance(run.model, forcing(clone.steps() + 1))) sink(clone.state(), clone.time());
  }
  return clone.outcome();
}

}  // namespace certes::detail
