// Keeps a program from linking to a compiled library whose points it cannot share.
//
// How Eigen allocates a vector depends on flags such as -march and -fsanitize, and a vector that is allocated one way
// and freed the other crashes. So the library defines a symbol that is named after its way, and each file asks for its
// own.
#pragma once

#include "certes/core/domains/point.hpp"

#ifdef CERTES_COMPILED
namespace certes::detail {

template <int Alignment, int ByMalloc>
struct EigenAllocation {};

using ThisFilesAllocation = EigenAllocation<EIGEN_DEFAULT_ALIGN_BYTES, EIGEN_MALLOC_ALREADY_ALIGNED>;

bool library_must_be_built_with_the_same_march_and_sanitize_flags(ThisFilesAllocation allocation);

inline const bool library_fits = library_must_be_built_with_the_same_march_and_sanitize_flags({});

}  // namespace certes::detail
#endif
