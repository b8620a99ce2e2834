// The one error of loading that a caller may want to tell from the others.
#pragma once

#include <stdexcept>

namespace certes::detail::report {

/// The file may be sound, but it does not hold the kind of result that was asked for.
struct NoSuchKind : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace certes::detail::report
