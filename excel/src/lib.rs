//! The Excel add-in. It reads ranges as people lay them out and holds no curve mathematics.
//!
//! Only `xloper` and `addin` know about Excel's interface. The rest is plain Rust on [`Range`]s.
#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod addin;
mod arguments;
mod bootstrap;
mod calendar;
mod catalogue;
mod curve;
mod functions;
mod instrument;
mod range;
mod table;
mod text;
mod why;
#[allow(unsafe_code)]
mod xloper;

pub use range::{Cell, ErrorCode, Range};

/// What the worksheet function `name` gives. It is `#VALUE!` if there is no such function.
pub fn call(name: &str, arguments: &[Range]) -> Range {
    let function = catalogue::find(name);
    function.map_or(Cell::Error(ErrorCode::VALUE).into(), |function| function.call(arguments).0)
}
