//! The helpers that emitted tests call, and the values that those tests rely on.
//!
//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

use std::time::Duration;

#[test]
fn digest() {
    assert_eq!([mica_fuzz::digest("a"), mica_fuzz::digest(&(1, 'é', [true]))], [65035005u32, 3691350247]);
}

#[test]
fn from_bytes() {
    assert_eq!(mica_fuzz::from_bytes::<(u8, u8)>(&[1, 2, 3]), (1, 2));
    assert_eq!(mica_compat::odd(&mut mica_fuzz::arbitrary::Unstructured::new(&[2, 2])).unwrap(), 0x203);
}

#[test]
fn block_on() {
    assert_eq!(mica_fuzz::block_on(async { 7 }), 7);
}

#[test]
#[should_panic]
fn isolated() {
    mica_fuzz::isolated(Duration::from_secs(120), || std::process::exit(3));
}
