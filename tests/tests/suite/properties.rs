//! Seeded random walks beside the model, at capacities too large to search.

use std::io::Write;
use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use vidarb::{Arbiter, Call, DefaultArbiter, Word};
use vidarb_replay::Machine;
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::pair::Pair;
use vidarb_tests::place::PLACES;
use vidarb_tests::walk::{Op, Walk};
use vidarb_tests::{c_lookups, play, same, snapshot};

static SEED: LazyLock<u64> = LazyLock::new(|| {
    let Some(text) = std::env::var_os("VIDARB_SEED").filter(|it| !it.is_empty()) else { return 9 };
    let seed = text.to_string_lossy().parse().expect("VIDARB_SEED must be a whole number");
    // The test harness would hide what `eprintln!` printed.
    _ = writeln!(std::io::stderr(), "The walks use VIDARB_SEED={seed}");
    seed
});

pub fn for_all_walks(cases: u32, property: impl Fn(&[Op]) -> Result<(), String>) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(*SEED),
        failure_persistence: None,
        max_shrink_time: 2000,
        ..Config::default()
    };
    let outcome = TestRunner::new(config)
        .run(&vec(any::<Op>(), 0..300), |ops| property(&ops).map_err(TestCaseError::fail));
    outcome.unwrap_or_else(|failure| panic!("with VIDARB_SEED={}: {failure}", *SEED));
}

/// Every slot vacant, and two handles short of its generation wrapping.
fn about_to_wrap<const A: usize, const O: usize, const D: usize, S: Word>() -> Pair<A, O, D, S> {
    let mut bytes = snapshot::save(&Arbiter::<A, O, D, S>::new());
    bytes.truncate(snapshot::HEADER);
    (bytes[8], bytes[9]) = (O as u8, D as u8);
    for (kind, slots, size) in [(0x40, O, snapshot::OBJECT), (0x80, D, snapshot::DEVICE)] {
        for slot in 0..slots as u32 {
            bytes.extend((0xFFFF_FE00 | kind | slot).to_le_bytes());
            bytes.resize(bytes.len() + size - 4, 0);
        }
    }
    bytes.extend([0; 4]);
    snapshot::mend_checksum(&mut bytes);
    snapshot::adopt(&bytes).unwrap()
}

fn agrees_with_the_model<const A: usize, const O: usize, const D: usize, S: Word>() {
    for (cases, wrapping, full) in [(60, false, false), (6, false, true), (10, true, false)] {
        for_all_walks(cases, |ops| {
            let mut walk =
                Walk::<A, O, D, S>::new(if wrapping { about_to_wrap() } else { Pair::default() });
            (0..A as u32).try_for_each(|adapter| walk.call(Call::Plug(adapter)))?;
            if full {
                walk.fill()?;
            }
            walk.run(ops)
        });
    }
}

cases! {
    at_the_default_capacities: agrees_with_the_model::<32, 32, 64, u64>();
    with_one_of_each: agrees_with_the_model::<1, 1, 1, u8>();
    with_16_of_each: agrees_with_the_model::<16, 16, 16, u16>();
    with_31_of_each: agrees_with_the_model::<31, 31, 31, u32>();
    with_33_devices_and_64_objects: agrees_with_the_model::<3, 64, 33, u64>();
    with_33_objects_and_64_devices: agrees_with_the_model::<2, 33, 64, u64>();
    at_the_firmware_capacities: agrees_with_the_model::<4, 4, 8, u8>();
}

/// The C ABI gives the Rust API's answers, and its trace replays to the same state.
#[test]
fn the_c_abi_and_its_trace_agree_with_the_rust_api() {
    let mut low = Walk::<32, 32, 64, u64>::new(Pair::default());
    low.call(Call::Restart(4)).and_then(|()| low.call(Call::GroupHeads(1, 0b101))).unwrap();
    for start in [low].into_iter().chain(PLACES.map(|place| Walk::placed(place, true))) {
        for_all_walks(60, |ops| {
            let mut walk = start.clone();
            // No scenario can rebind windows, or declare a group late.
            let sayable = |op: &&Op| op[0] != 0xFD && (op[0] % 32 != 18 || op[3] < 64);
            walk.run(&ops.iter().filter(sayable).copied().collect::<Vec<_>>())?;
            repeat_in_c(&walk)
        });
    }
}

fn repeat_in_c(walk: &Walk<32, 32, 64, u64>) -> Result<(), String> {
    let (mut c, mut twin, mut trace) = (CArbiter::default(), DefaultArbiter::new(), String::new());
    for &(call, result) in &walk.history {
        same!(c.apply(call), result, "{call:?} through the C ABI");
        trace += &c.drain_trace();
        if Machine::apply(&mut twin, call).is_ok() {
            c_lookups::compare(&mut c, &mut twin)?;
        }
    }
    same!(c.save(), snapshot::save(&walk.pair.real), "the C ABI's snapshot");
    let mut replayed = play(DefaultArbiter::new(), trace.as_bytes())?;
    for question in walk.pair.questions().filter(|question| *question != Call::Owner) {
        same!(
            Machine::apply(&mut replayed, question),
            walk.pair.model.ask(question),
            "{question:?}"
        );
    }
    Ok(())
}
