use super::FiniteSet;

/// The members, in order.
pub struct OrderedList<T>(Vec<T>);

impl<T: Ord> OrderedList<T> {
    fn of(mut members: Vec<T>) -> Self {
        members.sort();
        members.dedup();
        Self(members)
    }
}

impl<T: Ord + Clone> FiniteSet<T> for OrderedList<T> {
    fn empty() -> Self {
        Self(Vec::new())
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn contains(&self, value: &T) -> bool {
        self.0.binary_search(value).is_ok()
    }

    fn add(&self, value: T) -> Self {
        let mut members = self.0.clone();
        if let Err(at) = members.binary_search(&value) {
            members.insert(at, value);
        }
        Self(members)
    }

    fn remove(&self, value: &T) -> Self {
        Self(self.0.iter().filter(|member| *member != value).cloned().collect())
    }

    fn size(&self) -> usize {
        self.0.len()
    }

    fn union(&self, other: &Self) -> Self {
        Self::of([&self.0[..], &other.0].concat())
    }

    fn intersect(&self, other: &Self) -> Self {
        Self(self.0.iter().filter(|member| other.contains(member)).cloned().collect())
    }

    fn map(&self, f: impl Fn(T) -> T) -> Self {
        Self::of(self.0.iter().cloned().map(f).collect())
    }
}
