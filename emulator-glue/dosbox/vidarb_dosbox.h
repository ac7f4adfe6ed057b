// vidarb for DOSBox, DOSBox-X and DOSBox Staging. SPDX-License-Identifier: MIT.
// Call everything on the emulation thread, which is where DOSBox handles events too.
// docs/emulators.md says where each call goes.
#ifndef VIDARB_DOSBOX_H
#define VIDARB_DOSBOX_H

#include <iosfwd>
#include <vector>

// `monitor` now shows `claimant`, so its card must stop drawing; or, if that is null, its card,
// which must redraw. After a load it is called for every monitor.
typedef void VIDARB_Show(void *context, unsigned monitor, const char *claimant);

// Starts with every monitor showing its card. Returns false if an argument is bad, or the library
// does not match its header; the other functions do nothing until a start succeeds.
bool VIDARB_Start(VIDARB_Show *show, void *context = 0, unsigned monitors = 1);

// Optional: puts the guest's registers at 32 ports from `base`. Returns false, and takes no ports,
// if they or the interrupt do not exist, or the port is open already.
bool VIDARB_OpenPort(unsigned base, unsigned irq);

// Frees the ports, and touches neither the card nor the interrupt controller, which may be gone.
// If they will live on without vidarb, call VIDARB_Reboot first.
void VIDARB_Shutdown();

// Whether the window has the input focus. Pause loops and menus swallow focus events, so call it
// on every pass of the event loop too: a repeat costs one comparison. It may come before the start.
void VIDARB_Focus(bool focused);

// Call this in place of setting the VGA's override. The newest claimant of a monitor shows.
// Returns false for a name that is not 1 to 15 bytes, an absent monitor, or a 33rd claim.
bool VIDARB_Claim(const char *name, bool on, unsigned monitor = 0);

// The claimant that a monitor shows, or null for its card. It takes constant time.
const char *VIDARB_Showing(unsigned monitor = 0);

// The guest was reset: releases all that it had, and every card comes back.
void VIDARB_Reboot();

// For a host that does not save its claimants, as DOSBox-X does not: after a load, a claim stands
// only if it did both then and now. The state must be the last thing in the stream.
void VIDARB_SaveTo(std::ostream &stream);
// Returns a null pointer, or why the stream has no usable state. Then the guest loses all that it
// had, and the present claims stand only if the host has just restored its flag as `overridden`.
// Either way, the host is told what every monitor shows.
const char *VIDARB_LoadFrom(std::istream &stream, bool overridden);

// For a host that saves its claimants too.
std::vector<unsigned char> VIDARB_Save();
// Returns a null pointer, or why the state was refused, in which case nothing has changed.
const char *VIDARB_Load(const std::vector<unsigned char> &state);

// The short forms: one monitor with a guest port, and a claimant called "voodoo".
// `override_vga(true)` must stop the VGA drawing, and `override_vga(false)` make it redraw.
bool VIDARB_Init(unsigned base, unsigned irq, void (*override_vga)(bool));
void VIDARB_Passthrough(bool on);

#endif
