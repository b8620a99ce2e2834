// One worker's side of a simulator in another process: it asks by either protocol, and retries a run that fails.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "certes/simulators/process/json_protocol.hpp"
#include "certes/simulators/process/line_channel.hpp"
#include "certes/simulators/process/repeat_detector.hpp"

namespace certes::detail {

struct ProgramSetup {
  Program program;  ///< its command has the interpreter first, if the system would misread its script
  std::string file;
  AnswerKind kind = AnswerKind::yes_no;
  RepeatDetector repeats;
  std::mutex mutex;
  std::set<std::string> warnings;  ///< from any worker, since the last question ended

  /// It keeps the first ten in alphabetical order, so that their order does not depend on the threads.
  void warn(const std::string& warning) {
    const std::scoped_lock lock(mutex);
    warnings.insert(warning);
    if (warnings.size() > 10) warnings.erase(std::prev(warnings.end()));
  }

  [[nodiscard]] bool json() const { return program.protocol == Protocol::json; }

  /// Below 2^53, so that a double holds it.
  static std::uint64_t seed_from(Rng& rng) { return rng.seed() >> 11U; }

  /// The seed and each input, by name, as the program gets them. Of JSON's two seeds, `seed32` is the one that any
  /// generator takes.
  [[nodiscard]] std::vector<Setting> given(std::uint64_t seed, const Point& input) const {
    std::vector<Setting> all{{"seed", text(seed)}};
    if (json()) all.push_back({"seed32", text(short_seed(seed))});
    const bool named = std::ssize(program.inputs) == input.size();
    for (std::size_t i = 0; const double value : input) {
      all.push_back({named ? program.inputs[i].name : "x[" + text(i) + "]",
                     json_number(value, !json() || !named || program.inputs[i].integer)});
      ++i;
    }
    return all;
  }
};

class ProgramClient {
 public:
  explicit ProgramClient(std::shared_ptr<ProgramSetup> setup) : setup_(std::move(setup)) { start(); }
  ProgramClient(const ProgramClient&) = delete;
  ProgramClient& operator=(const ProgramClient&) = delete;

  ~ProgramClient() {
    try {
      const std::string last_words = channel_ ? channel_->finish() : "";
      if (setup_->json() || answers_ == 0 || trimmed(last_words).empty()) return;
      parse_reply(trimmed(last_words), setup_->kind == AnswerKind::yes_no);
      setup_->warn(
          "The program wrote one answer more than it was asked for. If that was at its start, every answer belongs to "
          "the run before. Send all but the answers to standard error, or use the JSON protocol.");
    } catch (const std::exception&) {
      return;  // a farewell that is no answer does no harm
    }
  }

  void heed(const std::function<bool()>& stop_requested) { stop_requested_ = stop_requested; }

  Answer simulate(const Point& input, Rng& rng) {
    const std::uint64_t seed = ProgramSetup::seed_from(rng);
    Answer answer = with_retries(setup_->json() ? json_request(++tag_, seed, input, setup_->program.inputs)
                                                : line_request(seed, input));
    const AnswerKind kind = kind_of_answer(answer);
    if (kind == AnswerKind::undecided) return answer;
    if (kind != setup_->kind) throw OtherAnswer(subject(), kind, setup_->kind);
    setup_->repeats.add(input, seed, hash_of_answer(answer), opening_);
    return answer;
  }

 private:
  [[nodiscard]] std::string subject() const { return "The program '" + setup_->program.name + "' "; }

  [[nodiscard]] bool stopping() const { return stop_requested_ && stop_requested_(); }

  void start() {
    channel_ =
        std::make_unique<LineChannel>(setup_->file, setup_->program.command,
                                      setup_->json() ? longest_json_line : longest_line, [this] { return stopping(); });
    answers_ = 0;
  }

  Answer with_retries(const std::string& request) {
    const Program& program = setup_->program;
    for (int tries = 1;; ++tries) {
      try {
        return ask(request);
      } catch (const TransientError& error) {
        const std::string error_output = std::exchange(channel_, nullptr)->error_output();
        if (stopping()) throw Abandoned();
        if (tries <= program.retries) continue;
        if (program.failure_is_undecided) return {};
        throw std::runtime_error(subject() + error.what() + "\nIts input, on each of " + text(tries) +
                                 " tries, was: " + printable(trimmed(request), 1000) +
                                 (error_output.empty() ? "" : "\nIts standard error ended with:\n" + error_output));
      } catch (const ReportedError& error) {
        if (program.failure_is_undecided) return {};
        throw std::runtime_error(subject() + "failed on this input: " + printable(trimmed(request), 1000) + "\n" +
                                 error.what());
      } catch (const ProgramError& error) {
        channel_.reset();
        throw std::runtime_error(subject() + error.what());
      } catch (const Abandoned&) {
        channel_.reset();
        throw;
      }
    }
  }

  Answer ask(const std::string& request) {
    if (!channel_) start();
    if (!setup_->json()) return ask_by_line(request);
    std::string warning;
    const auto take = [&](std::string_view line) { return parse_json_reply(line, tag_, warning); };
    Answer answer = channel_->ask(request, setup_->program.timeout, take);
    if (!warning.empty()) setup_->warn(warning);
    return answer;
  }

  /// After one stray line, each answer is to the question before. The program is then still busy when we take it to be
  /// idle, so early on we wait to see whether more comes: briefly if it is fast, and if it is slow only when it left a
  /// question unread.
  Answer ask_by_line(const std::string& request) {
    if (answers_ > 0) require_in_step(0);
    const Stopwatch waited;
    const auto take = [&](std::string_view line) {
      return std::optional(parse_reply(line, setup_->kind == AnswerKind::yes_no));
    };
    Answer answer = channel_->ask(request, setup_->program.timeout, take);
    ++answers_;
    const bool wait = (answers_ == 2 || answers_ == 16) && (waited.seconds() < 0.15 || channel_->read_late());
    require_in_step(wait ? std::optional(3 * waited.seconds() + 0.01) : std::nullopt);
    return answer;
  }

  /// A line too many would be taken for the next answer, or may have been for the last. No retry can mend that.
  void require_in_step(std::optional<double> patience) {
    const std::string surplus = printable(channel_->surplus(patience), 80);
    if (surplus.empty()) return;
    throw ProgramError("wrote more than one line for a simulation, or a line as it started: '" + surplus +
                       "' was left over. Send all but the answers to standard error, or use the JSON protocol.");
  }

  std::shared_ptr<ProgramSetup> setup_;
  std::unique_ptr<LineChannel> channel_;
  std::function<bool()> stop_requested_;
  std::uint64_t answers_ = 0;  // from this process
  std::uint64_t tag_ = 0;
  Opening opening_;
};

}  // namespace certes::detail
