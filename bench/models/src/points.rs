/// A set of inclusive ranges, as a flag for each point.
#[derive(Clone, Debug, PartialEq)]
pub struct Points([bool; 256]);

impl Default for Points {
    fn default() -> Self {
        Self([false; 256])
    }
}

impl Points {
    pub fn insert(&mut self, start: u8, end: u8) {
        self.0[start.into()..=end.into()].fill(true);
    }

    pub fn remove(&mut self, start: u8, end: u8) {
        self.0[start.into()..=end.into()].fill(false);
    }

    pub fn contains(&self, point: &u8) -> bool {
        self.0[usize::from(*point)]
    }

    /// The longest runs, in order.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for point in (0..=u8::MAX).filter(|point| self.contains(point)) {
            match ranges.last_mut() {
                Some((_, end)) if *end + 1 == point => *end = point,
                _ => ranges.push((point, point)),
            }
        }
        ranges
    }
}
