//! Habits that narrow a walk.
//!
//! A walk that does a little of everything keeps knocking down what it has built, and seldom has
//! three devices in an interesting state. One that leaves some kinds of call out gets further.

use vidarb::{Api, Call, Mode, Word};

use crate::pair::Pair;
use crate::walk::Op;

/// A bit for each habit.
#[derive(Clone, Copy)]
pub struct Habits(pub u16);

#[derive(Clone, Copy)]
enum Habit {
    NeverUnplugs,
    NeverSuspends,
    NeverChangesModes,
    KeepsNothing,
    NeverFails,
    Only9Ex,
    OneObject,
    OneWindow,
    TwoAdapters,
    MostlyFullscreen,
    OftenMultihead,
}

impl Habits {
    pub const fn empty() -> Self {
        Self(0)
    }

    fn has(self, habit: Habit) -> bool {
        self.0 >> habit as u16 & 1 == 1
    }

    /// The call to make in place of the one that `op` chose, if any.
    pub fn apply<const A: usize, const O: usize, const D: usize, S: Word>(
        self,
        call: Call,
        [_, dice, ..]: Op,
        pair: &Pair<A, O, D, S>,
    ) -> Option<Call> {
        use Habit::*;
        Some(match call {
            Call::Unplug(_) if self.has(NeverUnplugs) => return None,
            Call::Suspend if self.has(NeverSuspends) => return None,
            Call::ModeChange(_) if self.has(NeverChangesModes) => return None,
            Call::Hold(..) if self.has(KeepsNothing) => return None,
            Call::FailedReset(..) if self.has(NeverFails) => return None,
            Call::CreateObject(_, quirks) if self.has(Only9Ex) => {
                Call::CreateObject(Api::D3d9Ex, quirks)
            }
            Call::CreateDevice(mut request) => {
                if let Some(object) = pair.model.objects.first().filter(|_| self.has(OneObject)) {
                    request.object = object.handle;
                }
                if self.has(OneWindow) {
                    let shared = pair.model.devices.iter().find_map(|device| device.focus);
                    request.focus = shared.unwrap_or(request.focus);
                }
                if self.has(TwoAdapters) {
                    request.adapter = pair.adapters().nth(usize::from(dice >> 2 & 1))?;
                }
                if self.has(MostlyFullscreen) && dice >> 3 & 3 != 0 {
                    request.mode = Mode::Fullscreen;
                }
                request.multihead |= self.has(OftenMultihead) && dice >> 5 & 1 == 1;
                Call::CreateDevice(request)
            }
            call => call,
        })
    }
}
