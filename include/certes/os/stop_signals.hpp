// Catches the signals that ask a program to end, for `CtrlC`.
#pragma once

#include <memory>

namespace certes::detail {

/// Counts them, in place of ending the program, until the last such handle is gone. One that is repeated still ends it.
std::shared_ptr<void> catch_stop_signals();

/// How many have been caught since the program began.
int stop_signals_caught();

}  // namespace certes::detail
