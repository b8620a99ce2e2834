// The value of until at every state of a run, in time that does not grow with the width of its window.
#pragma once

#include <cstddef>
#include <cstdint>

#include "certes/logic/queues.hpp"
#include "certes/logic/series.hpp"

namespace certes::detail {

/// What a stretch of states contributes to p U q: whether p holds throughout, and whether q is met with p before it.
/// Joining stretches is associative, so a sliding window costs the same at any width.
template <class Value>
struct UntilSummary {
  Value held = top<Value>;
  Value met = bottom<Value>;

  friend UntilSummary operator*(UntilSummary first, UntilSummary second) {
    return {meet(first.held, second.held), join(first.met, meet(first.held, second.met))};
  }
};

/// The two sides of an until. If its window starts at 0, a q that holds outright makes p at that state irrelevant.
template <class Value, class Left, class Right>
Zip<Value, Left, Right> zip_operands(const Until<Left, Right>& formula) {
  return {formula, top<Value>, false, formula.window.lower() == 0};
}

/// A queue of the times at which states were entered. A window of all time needs to know only how many there are, and
/// whether the run has halted, so it stores none and takes the latest for each.
class EntryTimes {
 public:
  explicit EntryTimes(const Window& window) : stored_(window.lower() > 0 || window.upper() < infinity) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  CERTES_INLINE double operator[](std::size_t index) {
    if (stored_) return times_[index];
    return index + 1 == size_ ? last_ : last_finite_;
  }

  double front() { return (*this)[0]; }

  void clear() {
    times_.clear();
    size_ = 0;
  }

  CERTES_INLINE void pop() {
    if (stored_) times_.pop();
    --size_;
  }

  /// For all but the first state, the exit of the one before gives the time.
  template <class Event>
  CERTES_INLINE void note(const Event& event) {
    if (Event::entering && !empty()) return;
    ++size_;
    if (stored_) return times_.push(event.time);
    last_ = event.time;
    if (event.time < infinity) last_finite_ = event.time;
  }

 private:
  RingBuffer<double> times_;
  std::size_t size_ = 0;
  double last_ = 0;
  double last_finite_ = 0;
  bool stored_;
};

template <class Value, class Left, class Right>
class Series<Value, Until<Left, Right>> {
 public:
  explicit Series(const Until<Left, Right>& formula)
      : operands_(zip_operands<Value>(formula)), window_(formula.window), times_(formula.window) {}

  void reset() {
    operands_.reset();
    times_.clear();
    before_.clear();
    within_.clear();
    own_.clear();
    position_ = 0;
  }

  template <class Event, class Sink>
  CERTES_INLINE void update(const Event& event, const Sink& sink) {
    times_.note(event);
    if (!Event::entering && waiting() > 0) emit_known(sink);
    operands_.update(
        event,
        [&](std::uint64_t /*position*/, Value held, Value met) {
          if (met == top<Value> && waiting() == 0 && window_.lower() == 0) {  // the common case needs no queue
            times_.pop();
            sink(position_++, met);
          } else {
            within_.push({held, met});
            if (window_.lower() > 0) own_.push({held, met});
            emit_known(sink);
          }
        },
        [&](std::uint64_t position) {
          if (window_.lower() == 0) sink(position, top<Value>);
        });
  }

 private:
  [[nodiscard]] std::size_t waiting() const { return before_.size() + within_.size(); }

  CERTES_INLINE void pop_within() {
    within_.pop();
    if (!own_.empty()) own_.pop();
  }

  template <class Sink>
  void emit_known(const Sink& sink) {
    while (waiting() > 0) {
      const Span span(window_, times_.front());
      const bool exit_known = times_.size() > waiting();  // of the last state that has values
      const auto early = [&] { return !own_.empty() && span.entered_early(times_[before_.size()]); };
      while (early() && (exit_known || within_.size() > 1) && span.left_early(times_[before_.size() + 1])) {
        before_.push(own_.front());
        pop_within();
      }

      const Value held = meet(before_.product().held, early() ? own_.front().held : top<Value>);
      const UntilSummary<Value> seen = within_.product();
      const bool may_leave_early = early() && !exit_known && within_.size() == 1;
      const Value least = may_leave_early ? bottom<Value> : meet(held, seen.met);
      const bool closed = exit_known && span.entered_late(times_[waiting()]);
      if (!closed && least != meet(held, join(seen.met, seen.held))) return;

      before_.empty() ? pop_within() : before_.pop();
      times_.pop();
      sink(position_++, least);
    }
  }

  Zip<Value, Left, Right> operands_;
  Window window_;
  std::uint64_t position_ = 0;                // the first state whose value is not known
  EntryTimes times_;                          // from that state on
  ProductQueue<UntilSummary<Value>> before_;  // the states from there to the start of its window
  ProductQueue<UntilSummary<Value>> within_;  // the rest that have values; none is beyond its window
  RingBuffer<UntilSummary<Value>> own_;       // their own values, which only a window that starts late needs
};

}  // namespace certes::detail
