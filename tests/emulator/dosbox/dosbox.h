// Stands in for DOSBox's headers: only what the glue uses, with the same types.
// It is DOSBox 0.74 and DOSBox-X, or with -DSTAND_IN_STAGING, Staging.
#ifndef STAND_IN_DOSBOX_H
#define STAND_IN_DOSBOX_H

#include <stdint.h>

#ifdef STAND_IN_STAGING
#include <functional>

#define DOSBOX_PROJECT_NAME "dosbox-staging"
namespace Port {} // namespace Port
using io_port_t = uint16_t;
using io_val_t = uint32_t;
enum class io_width_t : uint8_t { byte = 1, word = 2, dword = 4 };

using StandInPort = io_port_t;
using StandInWidth = io_width_t;
using StandInLine = uint8_t;
using StandInReader = std::function<io_val_t(io_port_t, io_width_t)>;
using StandInWriter = std::function<void(io_port_t, io_val_t, io_width_t)>;
#define STAND_IN_EVERY_WIDTH io_width_t::dword
#else
typedef uintptr_t Bitu;
#define IO_MA 7

typedef Bitu StandInPort, StandInWidth, StandInLine;
typedef Bitu (*StandInReader)(Bitu, Bitu);
typedef void (*StandInWriter)(Bitu, Bitu, Bitu);
#define STAND_IN_EVERY_WIDTH IO_MA
#endif

#endif
