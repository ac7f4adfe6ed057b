// vidarb's glue for DOSBox, DOSBox-X and DOSBox Staging. SPDX-License-Identifier: MIT.
//
// A claimant is anything that takes a monitor from its video card, as a Voodoo or a Glide wrapper
// does. It makes a claim here, and the glue tells you what each monitor shows. docs/emulators.md
// says where each call goes.
//
// Call everything on the emulation thread, which is where DOSBox handles events too.
#ifndef VIDARB_DOSBOX_H
#define VIDARB_DOSBOX_H

#include <iosfwd>
#include <vector>

// You supply this. If `claimant` is a name, `monitor` now shows that claimant, and the monitor's
// card must stop drawing. If it is null, the card must redraw. After a load this is called for
// every monitor.
typedef void VIDARB_Show(void *context, unsigned monitor, const char *claimant);

// Starts with every monitor showing its card. Returns false if an argument is bad, or the library
// does not match its header; the other functions do nothing until a start succeeds.
bool VIDARB_Start(VIDARB_Show *show, void *context = 0, unsigned monitors = 1);

// Puts the guest port's registers at 32 I/O addresses from `base`, if you want the port. Returns
// false and does nothing if the addresses or the interrupt do not exist, or it is open already.
bool VIDARB_OpenPort(unsigned base, unsigned irq);

// Frees the port's addresses. It touches neither the card nor the interrupt controller, which may
// be gone already. If they will live on without vidarb, call VIDARB_Reboot first.
void VIDARB_Shutdown();

// Whether the window has the input focus. Pause loops and menus swallow focus events, so call it
// on every pass of the event loop too: a repeat costs one comparison. It may come before the start.
void VIDARB_Focus(bool focused);

// Makes or withdraws a claim. Call this in place of setting the VGA's override. A monitor shows its
// newest claimant. Returns false for a name that is not 1 to 15 bytes, an absent monitor, or a 33rd
// claim.
bool VIDARB_Claim(const char *name, bool on, unsigned monitor = 0);

// The claimant that a monitor shows, or null for its card. It takes constant time.
const char *VIDARB_Showing(unsigned monitor = 0);

// The guest rebooted. This ends every claim and destroys what the guest made through the port.
// Switch the claimants themselves off first, or they will draw over the card.
void VIDARB_Reboot();

// These two are for an emulator that does not save its claimants, such as DOSBox-X. After a load, a
// claim stands only if it stood both at the save and just before the load. The state must be the
// last thing in the stream.
void VIDARB_SaveTo(std::ostream &stream);
// Returns a null pointer, or why the stream has no usable state. Then the guest loses all that it
// had, and the present claims stand only if the host has just restored its flag as `overridden`.
// Either way, the host is told what every monitor shows.
const char *VIDARB_LoadFrom(std::istream &stream, bool overridden);

// These two are for an emulator that saves its claimants too.
std::vector<unsigned char> VIDARB_Save();
// Returns a null pointer, or why the state was refused, in which case nothing has changed.
const char *VIDARB_Load(const std::vector<unsigned char> &state);

// The short forms are for one monitor, a guest port, and one claimant called "voodoo".
// `override_vga(true)` must stop the VGA drawing, and `override_vga(false)` make it redraw.
bool VIDARB_Init(unsigned base, unsigned irq, void (*override_vga)(bool));
void VIDARB_Passthrough(bool on);

#endif
