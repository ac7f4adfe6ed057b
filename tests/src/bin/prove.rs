//! The whole exhaustive check. Prints a table of what it explored, or a failing scenario.

use std::sync::Mutex;
use std::thread;

use vidarb_tests::systems::{Bounded, FULL, QUICK};

fn row(bounded: &Bounded) -> String {
    let explored = bounded.explore().unwrap_or_else(|scenario| {
        print!("{scenario}");
        std::process::exit(1)
    });
    let ([adapters, objects, devices], system) = (bounded.capacities, bounded.system);
    let (states, transitions) = (explored.states, explored.transitions);
    format!(
        "| {} | {adapters} | {objects} | {devices} | {} | {} | {states} | {transitions} |",
        system.name, system.windows, system.held
    )
}

fn main() {
    // The quick ones go first, because they give the shortest failures.
    let queue = Mutex::new(QUICK.iter().chain(&FULL));
    let next = || queue.lock().unwrap().next();
    println!("| System | Adapters | Objects | Devices | Windows | Held | States | Transitions |");
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(|it| println!("{}", row(it))));
        }
    });
}
