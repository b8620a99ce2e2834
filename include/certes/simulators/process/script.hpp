// The "#!" line of a script. The system cannot read one that was saved on Windows, with CRLF or a byte-order mark.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "certes/core/text/foreign_text.hpp"
#include "certes/os/spawn.hpp"

namespace certes::detail {

/// The command that runs an executable file, with the file to start as its first word. For a script whose first line
/// the system would misread, that is the interpreter. Throws `std::invalid_argument` if the script cannot work.
inline std::vector<std::string> command_to_run(const std::string& file) {
  const std::string start = start_of_file(file, 256);
  const std::string_view raw = std::string_view(start).substr(0, start.find('\n'));
  if (!trimmed(raw).starts_with("#!")) return {file};

  const std::string_view line = trimmed(trimmed(raw).substr(2));
  const std::string interpreter(line.substr(0, line.find_first_of(" \t")));
  const std::string argument(trimmed(line.substr(interpreter.size())));
  const auto refuse_script = [&](const std::string& why) {
    throw std::invalid_argument("The script '" + file + "' " + why);
  };
  if (!find_program(interpreter.starts_with('/') ? interpreter : "./" + interpreter))
    refuse_script("starts with #!" + printable(interpreter, 200) + ", which is not an executable file here");
  if (raw.starts_with("#!") && !raw.ends_with('\r')) return {file};

  // Python, Perl and the like take CRLF as it comes. A shell takes the CR for part of each line's last word.
  if (raw.ends_with('\r') && (interpreter.ends_with("sh") || argument.ends_with("sh")))
    refuse_script("has Windows line ends (CRLF), which a shell cannot read. Save it with LF, or run dos2unix on it.");
  if (argument.empty()) return {interpreter, file};
  return {interpreter, argument, file};
}

}  // namespace certes::detail
