// Schedulers as plain data, and `Schedulers`, the domain of a search over them. model/chooser.hpp runs one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "certes/core/domains/key_table.hpp"
#include "certes/core/text/text.hpp"

namespace certes {

/// What a scheduler's choice may depend on.
enum class SchedulerKind : std::uint8_t {
  memoryless,         ///< its choice depends on the state alone
  history_dependent,  ///< it may depend on all the states so far
  uniform,            ///< it is drawn afresh each time
};

namespace detail {

struct SchedulerData {
  SchedulerKind hash = SchedulerKind::memoryless;
  std::uint64_t number = 0;
  std::shared_ptr<const KeyTable> table{};
  bool by_step = false;    ///< whether the table is keyed by state and step, or by state alone
  double exploration = 0;  ///< while it learns: the chance that a choice is random
};

}  // namespace detail

/// Resolves the choices of a decision process. It is a 64-bit number, which a hash turns into a choice (Legay, Sedwards
/// and Traonouez). A learned one also has a table, which overrules the number in the states that it lists.
class Scheduler {
  using Kind = SchedulerKind;
  using Data = detail::SchedulerData;

 public:
  Scheduler() = default;
  explicit Scheduler(Data data) : data_(std::move(data)) {}

  static Scheduler memoryless(std::uint64_t number) { return Scheduler({Kind::memoryless, number}); }
  static Scheduler history_dependent(std::uint64_t number) { return Scheduler({Kind::history_dependent, number}); }
  static Scheduler uniform() { return Scheduler(Data{Kind::uniform}); }

  [[nodiscard]] SchedulerKind kind() const { return data_.by_step ? Kind::history_dependent : data_.hash; }
  [[nodiscard]] std::uint64_t number() const { return data_.number; }

  /// The size of its table. If that is 0, its kind and number are all there is to it.
  [[nodiscard]] std::size_t learned_states() const { return data_.table ? data_.table->size() : 0; }

  [[nodiscard]] const Data& certes_data() const { return data_; }

  friend bool operator==(const Scheduler& first, const Scheduler& second) {
    const Data& a = first.data_;
    const Data& b = second.data_;
    return a.hash == b.hash && a.number == b.number && a.by_step == b.by_step &&
           (a.table == b.table || (a.table && b.table && *a.table == *b.table));
  }

 private:
  Data data_;
};

/// A class of schedulers, as the domain of a search.
class Schedulers {
 public:
  using Input = Scheduler;

  static Schedulers memoryless() { return Schedulers(SchedulerKind::memoryless); }

  /// These include the memoryless ones.
  static Schedulers history_dependent() { return Schedulers(SchedulerKind::history_dependent); }

  [[nodiscard]] SchedulerKind kind() const { return kind_; }

  template <class Random>
  [[nodiscard]] Scheduler draw(Random& rng) const {
    return Scheduler({kind_, rng()});
  }

  [[nodiscard]] bool contains(const Scheduler& scheduler) const {
    return scheduler.kind() == kind_ || scheduler.kind() == SchedulerKind::memoryless;
  }

 private:
  explicit Schedulers(SchedulerKind kind) : kind_(kind) {}

  SchedulerKind kind_;
};

namespace detail {

CERTES_COLD inline std::string name(SchedulerKind kind) {
  if (kind == SchedulerKind::uniform) return "uniform";
  return kind == SchedulerKind::memoryless ? "memoryless" : "history-dependent";
}

CERTES_COLD inline std::string text(const Scheduler& scheduler) {
  if (scheduler.kind() == SchedulerKind::uniform) return "uniform choice";
  if (!scheduler.certes_data().table) return name(scheduler.kind()) + " scheduler " + text(scheduler.number());
  return "a learned " + name(scheduler.kind()) + " scheduler (table size " + text(scheduler.learned_states()) + ")";
}

}  // namespace detail
}  // namespace certes
