// Stands in for DOSBox's headers: only what the adapter uses, with the same signatures.
#ifndef STAND_IN_DOSBOX_H
#define STAND_IN_DOSBOX_H

#include <stdint.h>

typedef uintptr_t Bitu;
typedef Bitu (*StandInReader)(Bitu, Bitu);
typedef void (*StandInWriter)(Bitu, Bitu, Bitu);
enum { IO_MA = 7 };

void IO_RegisterReadHandler(Bitu first, StandInReader reader, Bitu widths, Bitu count);
void IO_RegisterWriteHandler(Bitu first, StandInWriter writer, Bitu widths, Bitu count);
void IO_FreeReadHandler(Bitu first, Bitu widths, Bitu count);
void IO_FreeWriteHandler(Bitu first, Bitu widths, Bitu count);
void PIC_ActivateIRQ(Bitu line);
void PIC_DeActivateIRQ(Bitu line);

#endif
