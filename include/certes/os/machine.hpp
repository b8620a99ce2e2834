// What the library asks of the machine, declared without any system header.
#pragma once

#include <cstdio>
#include <string>

namespace certes::detail {

/// The cores that this process may use, by its affinity mask and its control group's quota.
int usable_cores();

bool is_terminal(std::FILE* file);

/// Writes and flushes. A log that is full, closed or a broken pipe is no reason to lose a run, so that is ignored.
void write_to_log(std::FILE* file, const std::string& words);

}  // namespace certes::detail
