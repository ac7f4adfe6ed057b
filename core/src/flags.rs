//! The two flag sets, and the words that scenarios use for their members.

use core::fmt;

bitflags::bitflags! {
    /// Why a device is lost or occluded, or why a request was refused.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Causes: u8 {
        /// Another object owns exclusive mode (E3).
        const OTHER_OBJECT = 0x01;
        /// Exclusive mode is owned with another focus window (E3).
        const OTHER_WINDOW = 0x02;
        /// Another device occupies one of its adapters, or has since exclusive mode began (E3, E7).
        const ADAPTER_TAKEN = 0x04;
        /// It is in full-screen mode and its focus window is not the foreground window (F2).
        const BACKGROUND = 0x08;
        /// The system is suspended (S1).
        const SUSPENDED = 0x10;
        /// One of its adapters was unplugged (S3). This hides every other cause.
        const REMOVED = 0x20;
    }

    /// Departures from the rules that some games need. Set per object, and ignored for 9Ex.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Quirks: u8 {
        /// Going full-screen makes the other devices of that object and window need a reset (Q1).
        const RESET_SIBLINGS = 0x01;
        /// A full-screen device stays operational in the background, and resumes by itself (Q2).
        const SURVIVE_FOCUS_LOSS = 0x02;
        /// What the application keeps never blocks a reset (Q3).
        const LENIENT_RESET = 0x04;
    }
}

macro_rules! words {
    ($flags:ident: $($word:literal),*) => {
        impl $flags {
            /// The scenario word of each flag that is set, lowest bit first.
            pub fn words(self) -> impl Iterator<Item = &'static str> {
                const WORDS: &[&str] = &[$($word),*];
                let set = move |&(bit, _): &(u8, _)| self.bits() >> bit & 1 == 1;
                (0..).zip(WORDS).filter(set).map(|(_, word)| *word)
            }
        }

        /// The scenario words, separated by spaces, or `none`.
        impl fmt::Display for $flags {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut words = self.words();
                f.write_str(words.next().unwrap_or("none"))?;
                words.try_for_each(|word| write!(f, " {word}"))
            }
        }

        #[cfg(feature = "defmt")]
        impl defmt::Format for $flags {
            fn format(&self, f: defmt::Formatter<'_>) {
                let mut words = self.words();
                defmt::write!(f, "{=str}", words.next().unwrap_or("none"));
                words.for_each(|word| defmt::write!(f, " {=str}", word));
            }
        }
    };
}

words!(Causes: "other-object", "other-window", "adapter-taken", "background", "suspended", "removed");
words!(Quirks: "reset-siblings", "survive-focus-loss", "lenient-reset");
