//! The things to find.

/// One fault, or one pair of types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    /// The name of its files and binaries.
    pub name: &'static str,
    /// What a table calls it.
    pub title: &'static str,
    /// For the BST, the registry or a case study, which of its faults.
    pub fault: Option<&'static str>,
}

const fn case(name: &'static str, title: &'static str) -> Case {
    Case { name, title, fault: None }
}

pub const ROARING_SUB: Case = case("roaring_sub", "roaring 0.8.0, `&a - &b`");
pub const IMBL: Case = case("imbl", "imbl 1.0.1, `append`");

pub const PUBLISHED: [Case; 14] = [
    case("tinyvec_remove", "tinyvec 0.1.2, `swap_remove`"),
    case("tinyvec_resize", "tinyvec 0.1.2, `resize`"),
    case("ruint", "ruint 1.11.0, `>>`"),
    case("num_bigint", "num-bigint 0.2.5, `+=`"),
    case("rangemap", "rangemap 1.7.0, `==`"),
    case("fixedbitset", "fixedbitset 0.1.5, `count_ones`"),
    case("hashlink", "hashlink 0.7.0, `shrink_to_fit`"),
    case("circular_buffer", "circular-buffer 0.1.5, `==`"),
    case("heapless", "heapless 0.7.17, `entry`"),
    case("slab", "slab 0.4.3, `collect`"),
    case("roaring_advance", "roaring 0.11.4, `advance_to`"),
    ROARING_SUB,
    case("im", "im 15.0.0, `range`"),
    IMBL,
];

pub const LOCK: Case = case("lock", "The lock");
pub const SET: Case = case("set", "`BTreeSet` against a sorted `Vec`");
pub const FULL_SET: Case = case("full_set", "A set that stops at 4,096 items");

pub fn bst() -> Vec<Case> {
    ["1", "2", "3", "4", "5", "6", "7", "8"].map(|fault| planted("bst", fault)).to_vec()
}

pub fn registry() -> Vec<Case> {
    ["KeptTicket", "LongName", "MixedTraffic"].map(|fault| planted("registry", fault)).to_vec()
}

/// One of the faults of the registry, or of a study in examples/.
pub fn planted(study: &'static str, fault: &'static str) -> Case {
    Case { name: study, title: fault, fault: Some(fault) }
}
