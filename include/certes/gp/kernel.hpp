// The kernels that a map can use.
#pragma once

#include <cstdint>

namespace certes {

/// How smooth the mean margin is taken to be (Rasmussen and Williams 2006, section 4.2).
enum class Kernel : std::uint8_t {
  squared_exponential,  ///< smooth to every order
  matern52,             ///< twice differentiable, and less upset by a kink
};

inline const char* certes_name(Kernel kernel) {
  return kernel == Kernel::matern52 ? "matern52" : "squared_exponential";
}

}  // namespace certes
