// vidarb for DOSBox and its forks. SPDX-License-Identifier: MIT.
// Call everything on the emulation thread, which is where DOSBox handles events too.
#ifndef VIDARB_DOSBOX_H
#define VIDARB_DOSBOX_H

#include <vector>

// Puts the guest's registers at 32 ports from `base`. `override_vga(true)` must stop the VGA
// drawing, and `override_vga(false)` make it redraw: DOSBox-X's VGA_SetOverride fits.
// Returns false, and takes no ports, if the library does not match its header.
bool VIDARB_Init(unsigned base, unsigned irq, void (*override_vga)(bool));
void VIDARB_Shutdown();

// The window gained or lost the input focus. Call it from the pause loop too, which swallows the
// event that ends a pause. Repeats do no harm.
void VIDARB_Focus(bool focused);

// Call this wherever the Voodoo would set the VGA's override flag.
void VIDARB_Passthrough(bool on);

// The guest was reset: releases all that it had, and the VGA comes back.
void VIDARB_Reboot();

std::vector<unsigned char> VIDARB_Save();
// Returns a null pointer, or why the state was refused, in which case nothing has changed.
const char *VIDARB_Load(const std::vector<unsigned char> &state);

#endif
