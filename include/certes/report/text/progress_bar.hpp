// `ProgressBar`, which shows how far a run has come, on a terminal or in a log.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <string>

#include "certes/os/machine.hpp"
#include "certes/report/text/numbers.hpp"
#include "certes/run/run_options.hpp"

namespace certes {
namespace detail {

/// 1:02:03
CERTES_COLD inline std::string clock_text(double seconds) {
  const auto whole = static_cast<std::uint64_t>(std::fmin(std::ceil(seconds), 1e15));
  const auto two_digits = [](std::uint64_t number) { return text(100 + number % 60).substr(1); };
  return (whole < 3600 ? text(whole / 60) : text(whole / 3600) + ":" + two_digits(whole / 60)) + ":" +
         two_digits(whole);
}

CERTES_COLD inline std::string describe(const Progress& progress) {
  std::string words =
      counted(progress.simulations, "run") + ", " +
      (progress.rate < 100 ? text(progress.rate, 2) : counted(static_cast<std::uint64_t>(progress.rate), "")) + "/s";
  if (progress.seconds_left && !progress.finished) words += ", " + clock_text(*progress.seconds_left) + " left";
  const Snapshot& answer = progress.answer;
  if (!std::isnan(answer.value)) words += ", so far " + text(answer.value, 3);
  if (!std::isnan(answer.lower)) words += " (" + text(answer.lower, 3) + " to " + text(answer.upper, 3) + ")";
  return words;
}

}  // namespace detail

/// An observer for `.progress`. On a terminal it draws a bar, and wipes it at the end. Elsewhere it writes a plain line
/// now and then, and nothing for a short run.
class ProgressBar {
 public:
  explicit ProgressBar(std::FILE* file = stderr, double seconds_between_lines = 30)
      : file_(file), period_(seconds_between_lines) {
    detail::require(file != nullptr, "The file of a ProgressBar", 0, "open");
    detail::require_between("The seconds between a ProgressBar's lines", period_, 0, detail::infinity);
    terminal_ = detail::is_terminal(file);
  }

  void operator()(const Progress& progress) {
    if (terminal_) {
      std::string line = progress.finished ? "" : bar(progress) + detail::describe(progress);
      line.resize(79, ' ');
      write(line + '\r');
    } else if (progress.seconds >= written_at_ + period_ || (progress.finished && written_at_ > 0)) {
      written_at_ = progress.finished ? 0 : progress.seconds;
      write(detail::clock_text(progress.seconds) + " " + detail::describe(progress) +
            (progress.finished ? ", done\n" : "\n"));
    }
  }

 private:
  static std::string bar(const Progress& progress) {
    if (!progress.seconds_left) return "";
    const double share = progress.seconds / (progress.seconds + *progress.seconds_left + 1e-9);
    std::string cells(static_cast<std::size_t>(std::lround(10 * share)), '#');
    cells.resize(10, '.');
    return "[" + cells + "] ";
  }

  void write(const std::string& words) const { detail::write_to_log(file_, words); }

  std::FILE* file_;
  double period_;
  bool terminal_ = false;
  double written_at_ = 0;
};

}  // namespace certes
