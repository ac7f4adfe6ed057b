//! The capacities, which environment variables of the same names set at build time.

macro_rules! capacity {
    ($name:literal, $default:literal) => {
        match option_env!($name) {
            None => $default,
            Some(text) => match usize::from_str_radix(text, 10) {
                Ok(capacity) => capacity,
                Err(_) => panic!(concat!($name, " must be a number")),
            },
        }
    };
}

/// How many adapters there is room for.
pub const VIDARB_MAX_ADAPTERS: usize = capacity!("VIDARB_MAX_ADAPTERS", 32);
/// How many objects there is room for.
pub const VIDARB_MAX_OBJECTS: usize = capacity!("VIDARB_MAX_OBJECTS", 32);
/// How many devices there is room for.
pub const VIDARB_MAX_DEVICES: usize = capacity!("VIDARB_MAX_DEVICES", 64);

pub(crate) const VIDARB_SET_SIZE: usize = match (VIDARB_MAX_OBJECTS, VIDARB_MAX_DEVICES) {
    (..=8, ..=8) => 1,
    (..=32, ..=32) => 4,
    _ => 8,
};

/// Picks the integer of a given size.
pub trait OfSize<const BYTES: usize> {
    type Word;
}

impl OfSize<1> for () {
    type Word = u8;
}

impl OfSize<4> for () {
    type Word = u32;
}

impl OfSize<8> for () {
    type Word = u64;
}

pub(crate) type Word = <() as OfSize<VIDARB_SET_SIZE>>::Word;
pub(crate) type Arbiter =
    vidarb::Arbiter<VIDARB_MAX_ADAPTERS, VIDARB_MAX_OBJECTS, VIDARB_MAX_DEVICES, Word>;

// The core checks its capacities in `new`, which the C library never runs.
const _: Arbiter = Arbiter::new();
