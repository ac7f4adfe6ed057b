//! The whole exhaustive check. Prints a table of what it explored, or a failing scenario.
//!
//! With an argument, it searches only the systems whose names contain that text.

use std::sync::Mutex;
use std::thread;

use vidarb_tests::explore::System;
use vidarb_tests::place::Place;
use vidarb_tests::systems::{FULL, PLACED, QUICK};

type Search = (&'static System, Option<Place>);

fn name((system, place): Search) -> String {
    format!("{}{}", system.name, if place.is_some() { ", in high slots" } else { "" })
}

fn row(search @ (system, place): Search) -> String {
    let explored = system.explore(place).unwrap_or_else(|scenario| {
        print!("{scenario}");
        std::process::exit(1)
    });
    let [adapters, objects, devices] = system.capacities;
    let (name, states, transitions) = (name(search), explored.states, explored.transitions);
    format!(
        "| {name} | {adapters} | {objects} | {devices} | {} | {} | {states} | {transitions} |",
        system.windows, system.held
    )
}

fn main() {
    // The quick ones go first, because they give the shortest failures.
    let mut searches = Vec::from_iter(QUICK.iter().chain(&FULL).map(|system| (system, None)));
    searches.extend(PLACED.map(|(system, place)| (system, Some(place))));
    let wanted = std::env::args().nth(1).unwrap_or_default();
    searches.retain(|&search| name(search).contains(&wanted));
    if searches.is_empty() {
        eprintln!("No system's name contains '{wanted}'.");
        std::process::exit(2);
    }

    let queue = Mutex::new(searches.into_iter());
    let next = || queue.lock().unwrap().next();
    println!("| System | Adapters | Objects | Devices | Windows | Kept | States | Transitions |");
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(|search| println!("{}", row(search))));
        }
    });
}
