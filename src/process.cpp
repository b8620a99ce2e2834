// The compiled part of process.hpp, which needs POSIX.
#ifndef _WIN32
#define CERTES_BUILDING_PROCESS
#include <certes/process.hpp>
#endif
