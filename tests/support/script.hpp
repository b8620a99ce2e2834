#pragma once

#include <certes/run/threads/dispatcher.hpp>
#include <cstdint>
#include <map>
#include <memory>

namespace support {

/// Gives a job the commands of a time limit at fixed counts, and so without a clock.
struct Script : certes::detail::Cluster {
  using Command = certes::detail::Command;

  struct Backend : certes::detail::Dispatcher {
    std::map<std::uint64_t, Command> commands;
    std::uint64_t delivered = 0;

    certes::detail::Delivery next() override {
      if (!commands.empty() && delivered >= commands.begin()->first)
        return {.command = commands.extract(commands.begin()).mapped()};
      const auto delivery = Dispatcher::next();
      delivered += delivery.count;
      return delivery;
    }
  };

  std::map<std::uint64_t, Command> commands;

  std::unique_ptr<certes::detail::Backend> certes_backend() override {
    auto backend = std::make_unique<Backend>();
    backend->commands = commands;
    return backend;
  }
};

}  // namespace support
