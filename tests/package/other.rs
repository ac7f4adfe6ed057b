//! A second Rust archive, with the standard library and so a panic handler of its own.

#[unsafe(no_mangle)]
pub extern "C" fn other_digits(number: u32) -> usize {
    number.to_string().len()
}
