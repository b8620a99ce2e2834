// How a worker gets its own trial or recorder: by copying it, unless it offers another way.
#pragma once

#include <concepts>
#include <exception>
#include <type_traits>
#include <utility>

#include "certes/core/abilities.hpp"
#include "certes/core/types.hpp"

namespace certes::detail {

template <class Source>
concept MakesWorkers = Offers<const Source, ability::ForWorker>;

template <class Source>
struct InstanceType {
  using type = std::decay_t<Source>;
};

template <MakesWorkers Source>
struct InstanceType<Source> {
  using type = decltype(ability::for_worker(std::declval<const Source&>()));
};

/// The type that a worker calls.
template <class Source>
using InstanceOf = typename InstanceType<Source>::type;

template <class Source>
InstanceOf<Source> for_worker(const Source& source) {
  if constexpr (MakesWorkers<Source>) {
    return ability::for_worker(source);
  } else if constexpr (std::copy_constructible<InstanceOf<Source>>) {
    return source;
  } else {
    static_assert(never<Source>,
                  "certes: each worker copies the trial. Pass certes::per_worker(factory) if it cannot.");
    std::terminate();
  }
}

}  // namespace certes::detail
