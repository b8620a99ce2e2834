// Cuts CSV text into rows of cells, as in RFC 4180 but with any delimiter and any line ends.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "certes/core/text/foreign_text.hpp"

namespace certes::detail::csv {

inline constexpr std::size_t most_columns = 10'000;

[[noreturn]] CERTES_COLD inline void refuse_line(std::size_t line, const std::string& fault) {
  throw std::invalid_argument("line " + text(line) + ": " + fault);
}

inline std::string in_quotes(std::string_view cell) { return "'" + printable(cell, 60) + "'"; }

/// A copy goes on from the same place. With a space as the delimiter, a run of them counts as one.
class Rows {
 public:
  Rows(std::string_view all, char delimiter) : at_(all.data()), end_(at_ + all.size()), delimiter_(delimiter) {}

  /// Moves to the next row that has anything in it. Returns false at the end.
  bool next() {
    while (at_ != end_) {
      line_ = next_line_++;
      cells_.clear();
      bool any = false;
      for (bool more = true; more; more = pass_separator()) {
        if (cells_.size() == most_columns) refuse_line(line_, "it has more than 10,000 columns");
        any = !cells_.emplace_back(cell()).empty() || any;
      }
      if (any) return true;
    }
    return false;
  }

  /// Without their quotes or the space around them. A doubled quote stays doubled.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  /// A spreadsheet's errors, such as #DIV/0!, are no remarks.
  [[nodiscard]] bool at_remark() const {
    const std::string_view first = cells_[0];
    return first.starts_with('#') && (cells_.size() == 1 || first.size() == 1 || first[1] == ' ');
  }

  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  [[nodiscard]] std::string_view unread() const { return {at_, end_}; }

 private:
  [[nodiscard]] bool at_separator() const { return at_ == end_ || *at_ == delimiter_ || *at_ == '\n' || *at_ == '\r'; }

  void pass_spaces() {
    while (at_ != end_ && (*at_ == ' ' || (*at_ == '\t' && delimiter_ != '\t'))) ++at_;
  }

  std::string_view cell() {
    pass_spaces();
    const char* const start = at_;
    if (at_ != end_ && *at_ == '"') pass_quoted();
    while (!at_separator()) ++at_;
    const char* stop = at_;
    while (stop != start && (stop[-1] == ' ' || stop[-1] == '\t')) --stop;
    if (stop - start > 1 && *start == '"' && stop[-1] == '"') return trimmed({start + 1, stop - 1});
    return {start, stop};
  }

  void pass_quoted() {
    for (++at_; at_ != end_; ++at_) {
      next_line_ += static_cast<std::size_t>(*at_ == '\n');
      if (*at_ != '"') continue;
      ++at_;
      if (at_ == end_ || *at_ != '"') return;
    }
    refuse_line(line_, "a quotation mark is never closed");
  }

  /// Returns whether the row goes on.
  bool pass_separator() {
    const bool spaced = delimiter_ == ' ';
    if (spaced) pass_spaces();
    if (at_ == end_) return false;
    if (spaced && !at_separator()) return true;
    const char separator = *at_++;
    if (separator == '\r' && at_ != end_ && *at_ == '\n') ++at_;
    return separator == delimiter_;
  }

  const char* at_;
  const char* end_;
  char delimiter_;
  std::vector<std::string_view> cells_;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
};

}  // namespace certes::detail::csv
