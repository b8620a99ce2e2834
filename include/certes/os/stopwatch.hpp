// Measures elapsed time, for deadlines, progress and the size of chunks.
#pragma once

#include <chrono>

namespace certes::detail {

using Seconds = std::chrono::duration<double>;

/// It starts when it is made.
class Stopwatch {
 public:
  [[nodiscard]] double seconds() const { return Seconds(std::chrono::steady_clock::now() - began_).count(); }

 private:
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace certes::detail
