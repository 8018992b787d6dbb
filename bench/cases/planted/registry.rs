//! A registry of names, with one bug for each ablation flag that no other bug calls for.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// With `BUGGY`, it has the bug that the variable `FAULT` names.
#[derive(Default)]
pub struct Registry<const BUGGY: bool> {
    tickets: BTreeMap<String, u64>,
    issued: u64,
    /// The calls of `read`, `write` and `sync` since the last `clear` or `reset`.
    traffic: [u32; 3],
}

impl<const BUGGY: bool> Registry<BUGGY> {
    fn has(bug: &str) -> bool {
        static CHOSEN: LazyLock<String> = LazyLock::new(|| std::env::var("FAULT").unwrap_or_default());
        BUGGY && *CHOSEN == bug
    }

    pub fn open(&mut self, name: &str) -> u64 {
        self.issued += 1;
        *self.tickets.entry(name.to_owned()).or_insert(self.issued.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// `KeptTicket`: the name stays. Only an earlier result is a valid ticket.
    pub fn close(&mut self, ticket: u64) {
        self.tickets.retain(|_, held| *held != ticket || Self::has("KeptTicket"));
    }

    /// `LongName`: a name of over 8 different characters is not found. It has to be given twice.
    pub fn find(&self, name: &str) -> Option<u64> {
        let ticket = *self.tickets.get(name)?;
        if Self::has("LongName") && name.chars().collect::<BTreeSet<_>>().len() > 8 {
            return None;
        }
        Some(ticket)
    }

    pub fn read(&mut self) {
        self.traffic[0] += 1;
    }

    pub fn write(&mut self) {
        self.traffic[1] += 1;
    }

    pub fn sync(&mut self) {
        self.traffic[2] += 1;
    }

    pub fn reset(&mut self) {
        self.traffic = [0; 3];
    }

    pub fn clear(&mut self) {
        self.tickets.clear();
        self.reset();
    }

    /// `MixedTraffic`: it miscounts after 12 calls of each of three methods, with none of two others between.
    pub fn len(&self) -> usize {
        let busy = self.traffic.iter().all(|&calls| calls >= 12);
        self.tickets.len() + usize::from(busy && Self::has("MixedTraffic"))
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = RegistryExpr;
    pub type Model = super::Registry<false>;
    pub type Subject = super::Registry<true>;

    #[mica_fuzz::signature]
    pub trait Registry: Default {
        fn open(&mut self, name: &str) -> u64;
        fn close(&mut self, ticket: u64);
        fn find(&self, name: &str) -> Option<u64>;
        fn read(&mut self);
        fn write(&mut self);
        fn sync(&mut self);
        fn reset(&mut self);
        fn clear(&mut self);
        fn len(&self) -> usize;
    }

    #[mica_fuzz::forward]
    impl Registry for Model {}

    #[mica_fuzz::forward]
    impl Registry for Subject {}
}
