//! Another Rust static library, with `std` and so with a panic handler and an allocator of its own.

#[unsafe(no_mangle)]
pub extern "C" fn other_library(count: usize) -> usize {
    count.to_string().len()
}
