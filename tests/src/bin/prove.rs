//! The whole exhaustive check. Prints a table of what it explored, or a failing scenario.

use std::sync::Mutex;
use std::thread;

use vidarb_tests::place::Place;
use vidarb_tests::systems::{Bounded, FULL, PLACED, QUICK};

fn row((bounded, place): (&Bounded, Option<Place>)) -> String {
    let explored = bounded.explore(place).unwrap_or_else(|scenario| {
        print!("{scenario}");
        std::process::exit(1)
    });
    let ([adapters, objects, devices], system) = (bounded.capacities, bounded.system);
    let (states, transitions) = (explored.states, explored.transitions);
    let placed = if place.is_some() { ", in high slots" } else { "" };
    format!(
        "| {}{placed} | {adapters} | {objects} | {devices} | {} | {} | {states} | {transitions} |",
        system.name, system.windows, system.held
    )
}

fn main() {
    // The quick ones go first, because they give the shortest failures.
    let alone = QUICK.iter().chain(&FULL).map(|bounded| (bounded, None));
    let queue = Mutex::new(alone.chain(PLACED.map(|(bounded, place)| (bounded, Some(place)))));
    let next = || queue.lock().unwrap().next();
    println!("| System | Adapters | Objects | Devices | Windows | Kept | States | Transitions |");
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(|search| println!("{}", row(search))));
        }
    });
}
