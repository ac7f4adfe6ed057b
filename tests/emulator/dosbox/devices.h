// The functions of DOSBox's port and interrupt headers. `.ci/run emulator` gives this file each
// host's names for those, and no others.
#ifndef STAND_IN_DEVICES_H
#define STAND_IN_DEVICES_H

#include "dosbox.h"

void IO_RegisterReadHandler(StandInPort first, StandInReader, StandInWidth, StandInPort count);
void IO_RegisterWriteHandler(StandInPort first, StandInWriter, StandInWidth, StandInPort count);
void IO_FreeReadHandler(StandInPort first, StandInWidth, StandInPort count);
void IO_FreeWriteHandler(StandInPort first, StandInWidth, StandInPort count);
void PIC_ActivateIRQ(StandInLine line);
void PIC_DeActivateIRQ(StandInLine line);

#endif
