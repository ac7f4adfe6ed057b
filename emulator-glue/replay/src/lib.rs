//! Reads and runs scenario files, for the `vidarb-replay` command and the project's own tests.
//!
//! The command and the file format are stable. This library is not: nothing in it is public API.

#![forbid(unsafe_code)]
#![doc(hidden)]
#![allow(missing_docs)]

mod ending;
mod expect;
mod lines;
mod names;
mod page;
mod parse;
mod session;
mod timeline;
mod watch;
mod words;

pub use expect::Expected;
pub use lines::{Lines, MAX_LINE};
pub use page::{Page, PageFile};
pub use parse::STATEMENTS;
pub use session::{Machine, Session, Step};
pub use timeline::Timeline;
pub use watch::Watch;
pub use words::Printable;
