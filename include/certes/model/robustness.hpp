// A formula's robustness as a property of its own, and as a guide beside its verdict.
#pragma once

#include <cmath>
#include <utility>

#include "certes/core/abilities.hpp"
#include "certes/model/formula_property.hpp"

namespace certes {
namespace detail {

template <class F>
struct Robustness {
  F formula;
};

template <Model M, EvaluatesOn<double, M> F>
class Observer<M, Robustness<F>> : public FormulaObserver<M, F, double> {
 public:
  Observer(const M& model, const Robustness<F>& property) : FormulaObserver<M, F, double>(model, property.formula) {}
};

template <class F>
struct WithRobustness {
  F formula;
  RunUntil until = RunUntil::verdict;
};

/// The robustness is that of the states so far. The run ends with its verdict, as it would without robustness, unless
/// it is to go on until that is known and the formula's windows bound how long that takes.
template <Model M, EvaluatesOn<double, M> F>
class Observer<M, WithRobustness<F>> : public FormulaObserver<M, F, bool> {
  using Base = FormulaObserver<M, F, bool>;

 public:
  Observer(const M& model, const WithRobustness<F>& property)
      : Base(model, property.formula),
        margin_(model, property.formula),
        goes_on_(property.until == RunUntil::robustness && this->bounded) {}

  void reset() {
    Base::reset();
    margin_.reset();
    settled_ = decided_ = false;
  }

  bool enter(M& model, const typename M::State& state, double time) {
    settled_ = settled_ || margin_.enter(model, state, time);
    decided_ = decided_ || Base::enter(model, state, time);
    return decided_ && (settled_ || !goes_on_);
  }

  bool leave(M& model, const typename M::State& state, double time) {
    settled_ = settled_ || margin_.leave(model, state, time);
    decided_ = decided_ || Base::leave(model, state, time);
    return decided_ && (settled_ || !goes_on_);
  }

  [[nodiscard]] Graded outcome() const {
    return {Base::outcome(), std::abs(margin_.so_far()) <= largest_outcome ? Number(margin_.so_far()) : Number()};
  }

 private:
  FormulaObserver<M, F, double> margin_;
  bool goes_on_;
  bool settled_ = false;  // the robustness
  bool decided_ = false;  // the verdict
};

template <class M, class F>
struct PropertyDiagnostic<M, Robustness<F>> : PropertyDiagnostic<M, F> {};

template <class M, EvaluatesOn<bool, M> F>
struct PropertyDiagnostic<M, Robustness<F>> {
  static_assert(never<M>,
                "certes: robustness needs atoms that give a margin, not a bool: write certes::signal(f) > c.");
};

}  // namespace detail

/// The numeric property of how far a run is from changing the formula's verdict: above 0 if it holds, below if it
/// fails.
template <Formula F>
detail::Robustness<F> robustness(F formula) {
  return {std::move(formula)};
}

}  // namespace certes
