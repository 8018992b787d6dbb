use std::collections::BTreeSet;

use super::CharSet;

impl CharSet for BTreeSet<u8> {
    fn empty() -> Self {
        Self::new()
    }

    fn add(&self, character: u8) -> Self {
        let mut set = self.clone();
        set.insert(character);
        set
    }

    fn singleton(character: u8) -> Self {
        Self::from([character])
    }

    fn remove(&self, character: u8) -> Self {
        self.iter().copied().filter(|&member| member != character).collect()
    }

    fn union(&self, other: &Self) -> Self {
        self | other
    }

    fn intersect(&self, other: &Self) -> Self {
        self & other
    }

    fn disjoint(&self, other: &Self) -> bool {
        self.is_disjoint(other)
    }

    fn diff(&self, other: &Self) -> Self {
        self - other
    }

    fn cardinal(&self) -> usize {
        self.len()
    }

    fn elements(&self) -> Vec<u8> {
        self.iter().copied().collect()
    }

    fn min(&self) -> Option<u8> {
        self.first().copied()
    }

    fn max(&self) -> Option<u8> {
        self.last().copied()
    }
}
