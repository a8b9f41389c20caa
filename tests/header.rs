//! The committed header is what the sources generate.
#![cfg(feature = "header")]

#[test]
fn the_committed_header_is_current() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/ycurve.h"));
    assert!(
        generated == include_str!("../include/ycurve.h"),
        "include/ycurve.h is stale: run `make header`"
    );
}
