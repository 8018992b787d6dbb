//! The evenly spaced floats that a stride goes through within a `range`. They are part of the stored format.

use super::{FloatForm, Form, IntForm};

/// [`Grid::POINTS`] floats, of which the first is `origin`.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub origin: f64,
    pub spacing: f64,
}

impl Grid {
    pub const POINTS: u32 = 1 << 16;
    /// The type in which a stride counts the points, and so goes round after the last.
    pub const POSITION: IntForm = IntForm::new("u16", 2, 0, u16::MAX as i128);

    /// The grid of a float with a range, unless that is too narrow to be divided.
    fn of(float: FloatForm) -> Option<Self> {
        let (low, high) = float.range?;
        let largest = if float.single { f32::MAX.into() } else { f64::MAX };
        // An end that is open, or as good as open, gives way to one that is a whole step for each point away.
        let reach = f64::from(Self::POINTS);
        let origin = if low > -largest { low } else { high.min(reach / 2.0) - reach };
        let end = if high < largest { high } else { origin + reach };
        let spacing = (end - origin) / reach;
        if spacing.is_normal() && end <= high { Some(Self { origin, spacing }) } else { None }
    }

    /// The point that `number` stands for.
    pub fn at(self, number: i128) -> f64 {
        f64::from(number as u16) * self.spacing + self.origin
    }
}

impl Form {
    /// The grid that a stride goes through, if this is a float with a range.
    pub(crate) fn grid(&self) -> Option<Grid> {
        match self {
            Self::Float(float) => Grid::of(*float),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends(low: f64, high: f64) -> Option<[f64; 2]> {
        let grid = Grid::of(FloatForm { single: false, range: Some((low, high)) })?;
        Some([grid.at(0), grid.at(-1)])
    }

    #[test]
    fn a_grid_lies_within_its_range() {
        assert_eq!(ends(-1.0, 1.0), Some([-1.0, 1.0 - 1.0 / 32768.0]));
        assert_eq!(ends(0.0, f64::INFINITY), Some([0.0, 65535.0]));
        assert_eq!(ends(f64::NEG_INFINITY, 0.0), Some([-65536.0, -1.0]));
        assert_eq!(ends(f64::MIN, f64::MAX), Some([-32768.0, 32767.0]));
        assert_eq!(ends(2.0, 2.0), None);
    }
}
