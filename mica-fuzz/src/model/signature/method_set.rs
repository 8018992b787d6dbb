//! A set of a signature's methods.

use std::sync::Arc;

/// A set of positions in the table of methods. Every script holds one, so a copy is cheap, and that of the empty
/// set is free.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct MethodSet {
    /// For each position up to that of the last member, whether it is a member.
    members: Option<Arc<[bool]>>,
}

impl MethodSet {
    #[inline(always)]
    pub fn contains(&self, method: usize) -> bool {
        match &self.members {
            Some(members) => method < members.len() && members[method],
            None => false,
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.members.is_none()
    }

    /// The members, in the order of the table.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let end = self.members.as_ref().map_or(0, |members| members.len());
        (0..end).filter(|&method| self.contains(method))
    }
}

impl FromIterator<usize> for MethodSet {
    fn from_iter<I: IntoIterator<Item = usize>>(methods: I) -> Self {
        let mut members = Vec::new();
        for method in methods {
            if members.len() <= method {
                members.resize(method + 1, false);
            }
            members[method] = true;
        }
        if members.is_empty() { Self::default() } else { Self { members: Some(members.into()) } }
    }
}
