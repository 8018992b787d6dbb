//! `cfg` and `cfg_attr`, as a library writes them when Mica is only a dev-dependency.

#[cfg_attr(test, mica_fuzz::signature)]
trait Gated {
    #[cfg(not(test))]
    type Absent: Missing;
    #[cfg(not(test))]
    fn value(missing: Missing) -> Missing;
    #[cfg(test)]
    fn value(#[cfg(not(test))] missing: Missing, #[cfg_attr(test, mica(range = 1..=9))] digit: u8) -> u8;
    #[cfg_attr(test, mica(skip), expect(dead_code))]
    fn pointer() -> *const u8 {
        std::ptr::null()
    }
    #[cfg_attr(not(test), mica(skip))]
    #[must_use]
    #[deprecated]
    fn old() -> bool;
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Subject<BUGGY> {
    fn value(digit: u8) -> u8 {
        assert!(!BUGGY || (1..=9).contains(&digit));
        digit + u8::from(bug!(gated))
    }
    fn old() -> bool {
        bug!(deprecated)
    }
}

#[mica_fuzz::forward]
impl<const BUGGY: bool> Gated for Subject<BUGGY> {}

prove! {
    mica_fuzz::harness!(GatedExpr, Subject<false>, Subject<true>) => { gated: 1, deprecated: 1 }
}
