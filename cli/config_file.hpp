// The file of `--config`, which has a flag on each line: `budget = 1000`, or `--budget 1000`, or just `number`.
#pragma once

#include <algorithm>
#include <certes/core/text/foreign_text.hpp>
#include <certes/os/whole_file.hpp>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct ConfigLine {
  std::string place;  ///< the file and the line, for a message
  std::string flag;
  std::vector<std::string> values;
};

/// Words with any of the separators between them, each of which may stand in either kind of quotes.
inline std::vector<std::string> words_in(std::string_view rest, std::string_view separators) {
  std::vector<std::string> words;
  while (true) {
    rest.remove_prefix(std::min(rest.find_first_not_of(separators), rest.size()));
    if (rest.empty()) return words;
    const bool quoted = rest[0] == '"' || rest[0] == '\'';
    const std::size_t end = quoted ? rest.find(rest[0], 1) : std::min(rest.find_first_of(separators), rest.size());
    if (end == std::string_view::npos) throw std::invalid_argument("a quotation mark is never closed");
    words.emplace_back(quoted ? rest.substr(1, end - 1) : rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
}

/// A value is the rest of its line, with or without quotes. It may also be a list as in TOML: ["a", "b"].
inline std::vector<std::string> values_in(std::string_view flag, std::string_view value) {
  if (value.empty()) return {};
  const bool list = value.starts_with('[') && value.ends_with(']') && value.find_first_of("\"'") < 3;
  if (list) return words_in(value.substr(1, value.size() - 2), ", \t");
  const bool quoted =
      value.size() > 1 && value.find_first_of("\"'") == 0 && value.find(value[0], 1) == value.size() - 1;
  if (quoted) value = value.substr(1, value.size() - 2);
  return flag == "--command" ? words_in(value, " \t") : std::vector{std::string(value)};
}

inline std::vector<ConfigLine> read_config(const std::string& path) try {
  using certes::detail::trimmed;
  const std::string all = certes::detail::as_utf8(certes::detail::read_file(path, 1'000'000));
  std::vector<ConfigLine> lines;
  std::size_t number = 0;
  for (std::string_view rest = all; !rest.empty();) {
    const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
    std::string_view line = trimmed(rest.substr(0, end));
    rest.remove_prefix(std::min(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1), rest.size()));
    ++number;
    line = trimmed(line.substr(0, line.starts_with('#') ? 0 : std::min(line.find(" # "), line.find("\t# "))));
    if (line.empty()) continue;
    if (line.starts_with("--")) line.remove_prefix(2);
    const std::string_view name = line.substr(0, line.find_first_of(" \t="));
    std::string_view value = trimmed(line.substr(name.size()));
    if (value.starts_with('=')) value = trimmed(value.substr(1));
    std::string flag = "--" + certes::detail::printable(name, 80);
    std::ranges::replace(flag, '_', '-');
    lines.push_back({path + ", line " + std::to_string(number) + ": ", flag, values_in(flag, value)});
  }
  return lines;
} catch (const std::invalid_argument& problem) {
  throw std::invalid_argument("Cannot read " + path + ": " + problem.what());
}

}  // namespace cli
