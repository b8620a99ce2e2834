// `Point`, the input of a trial. Include this in place of Eigen's own header.
#pragma once

// GCC 12 takes the placeholder operands of its own AVX-512 intrinsics for uninitialised values once Eigen inlines them.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <Eigen/Core>
#pragma GCC diagnostic pop
#else
#include <Eigen/Core>
#endif

#if !EIGEN_VERSION_AT_LEAST(3, 4, 0)
#error "Certes needs Eigen 3.4 or later."
#endif

namespace certes {

/// A start, a parameter setting, or both.
using Point = Eigen::VectorXd;

namespace detail {

/// The input of a trial that takes none.
struct NoInput {};

}  // namespace detail
}  // namespace certes
