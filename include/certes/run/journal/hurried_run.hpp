// What a journal knows of a search that a time limit hurried. From the first command on, such a run asks for other
// simulations than its plan did. Its outcomes are kept apart from the plan's, so a later run can follow either.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "certes/core/require.hpp"
#include "certes/run/command.hpp"
#include "certes/run/journal/journal_format.hpp"

namespace certes::detail {

/// Added to the number of a simulation that was asked for after a command.
inline constexpr std::uint64_t hurried_bit = std::uint64_t{1} << 63U;

/// A record with no outcomes. Its kind stands in place of the fingerprint.
struct PlanEvent {
  enum class Kind : std::uint8_t {
    shorten = 1,
    confirm_now,
    answered,  ///< the hurried run came to its end
    left,      ///< a later run went back to the plan, so all hurried records before this are void
  };

  Kind kind;
  std::uint64_t after = 0;  ///< this many simulations
  std::uint64_t simulations = 0;
  double time_limit = infinity;

  [[nodiscard]] Command command() const {
    return {kind == Kind::shorten ? Command::Kind::shorten : Command::Kind::confirm_now, simulations};
  }

  [[nodiscard]] Record record() const {
    Record stored{after, static_cast<std::uint64_t>(kind), 0, {}};
    append(stored.outcomes, simulations, time_limit);
    return stored;
  }

  static PlanEvent from(const Record& stored) {
    ByteReader fields{stored.outcomes};
    return {static_cast<Kind>(stored.fingerprint), stored.number, fields.next<std::uint64_t>(), fields.next<double>()};
  }
};

/// The last hurried run in a journal, unless that was left.
struct HurriedRun {
  std::deque<PlanEvent> commands;
  std::uint64_t offset = 0;  ///< in the file, before which no hurried record is this run's
  int answers = 0;
  bool shortened = false;

  /// The same time limit finishes a run that was broken off. One that was shortened has work that the plan cannot use,
  /// so it also gives its answer once more. Any further call goes on with the plan, so that repeating a call ends.
  [[nodiscard]] bool worth_following(std::optional<double> time_limit) const {
    return !commands.empty() && time_limit == commands.front().time_limit && answers < (shortened ? 2 : 1);
  }
};

/// It reads to the end, with a copy of the reader.
template <class File>
HurriedRun last_hurried_run(JournalReader<File> reader) {
  HurriedRun run;
  while (const std::optional<Record> record = reader.in_first_format() ? std::nullopt : reader.next()) {
    if (record->count > 0) continue;
    const PlanEvent event = PlanEvent::from(*record);
    if (event.kind == PlanEvent::Kind::shorten || event.kind == PlanEvent::Kind::confirm_now) {
      run.commands.push_back(event);
      run.shortened |= event.kind == PlanEvent::Kind::shorten;
    } else if (event.kind == PlanEvent::Kind::answered) {
      ++run.answers;
    } else {
      run = {.commands = {}, .offset = reader.whole()};
    }
  }
  return run;
}

}  // namespace certes::detail
