use super::Set;

/// A set as a list in no order, with no repeats.
#[derive(Clone)]
pub struct ListSet<T>(Vec<T>);

impl<T: PartialEq + Clone> Set<T> for ListSet<T> {
    fn empty() -> Self {
        Self(Vec::new())
    }

    fn insert(&mut self, value: T) -> bool {
        let new = !self.contains(&value);
        if new {
            self.0.push(value);
        }
        new
    }

    fn remove(&mut self, value: &T) -> bool {
        self.0.iter().position(|member| member == value).map(|at| self.0.swap_remove(at)).is_some()
    }

    fn contains(&self, value: &T) -> bool {
        self.0.contains(value)
    }

    fn union(&self, other: &Self) -> Self {
        Self(self.0.iter().chain(other.0.iter().filter(|value| !self.contains(value))).cloned().collect())
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
