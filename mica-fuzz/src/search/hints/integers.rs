//! Finds the value of an integer field that makes an operand what the code wants.
//!
//! A field is an integer argument, or a number inside a text or a buffer.

use super::log::mask;
use super::mismatch::Integers;

/// The most ways in which one operand is taken to be some bits of a field.
const MOST_BIT_MATCHES: usize = 3;

/// A new value for a field, and the operand that it should lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Solution {
    pub field: i128,
    pub operand: u64,
}

/// A field's value in two runs, with the operand of the second.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub field: i128,
    pub changed_field: i128,
    pub changed_operand: u64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Integers {
    /// The operands to aim for: the wanted value, and its neighbours if the comparison may be `<` or `>`.
    pub fn targets(&self) -> impl Iterator<Item = u64> + use<> {
        let Self { seen, wanted, width, may_be_ordered } = *self;
        let offsets: &[i64] = if may_be_ordered { &[0, -1, 1] } else { &[0] };
        let targets = offsets.iter().map(move |&offset| wanted.wrapping_add_signed(offset) & mask(width));
        targets.filter(move |&target| target != seen)
    }

    /// `value`, which has the comparison's width, as a signed number.
    pub fn signed(&self, value: u64) -> i64 {
        let unused = 64 - 8 * u32::from(self.width);
        (value << unused) as i64 >> unused
    }

    /// Whether `value` is a number of `bytes` bytes that was widened, with or without its sign.
    pub fn fits(&self, value: u64, bytes: u8) -> bool {
        let narrow = Self { width: bytes, ..*self };
        value <= mask(bytes) || narrow.signed(value & mask(bytes)) == self.signed(value)
    }

    /// The widths at which the operand may stand in the input, widest first.
    pub fn widths(&self) -> impl Iterator<Item = u8> + use<> {
        let this = *self;
        let fits = move |&bytes: &u8| {
            bytes <= this.width && this.fits(this.seen, bytes) && this.fits(this.wanted, bytes)
        };
        [8, 6, 4, 3, 2, 1].into_iter().filter(fits)
    }

    /// Replaces the operand where it stands in `field`, an integer of `field_bytes` bytes: as the whole of it or as
    /// some of its bytes, in either byte order.
    pub fn replace_in(&self, field: i128, field_bytes: u8, solutions: &mut Vec<Solution>) {
        if field == i128::from(self.seen) {
            solutions.extend(self.targets().map(|operand| Solution { field: operand.into(), operand }));
            return;
        }
        if field == i128::from(self.signed(self.seen)) {
            solutions.extend(
                self.targets().map(|operand| Solution { field: self.signed(operand).into(), operand }),
            );
            return;
        }
        // Zero stands in the high bytes of nearly every number.
        if self.seen == 0 {
            return;
        }
        for bytes in self.widths().filter(|&bytes| bytes <= field_bytes) {
            for shift in (0..=field_bytes - bytes).map(|at| 8 * u32::from(at)) {
                let part = (field >> shift) as u64 & mask(bytes);
                for order in [ByteOrder::Little, ByteOrder::Big] {
                    if part != order.apply(self.seen, bytes) {
                        continue;
                    }
                    let rest = field & !(i128::from(mask(bytes)) << shift);
                    for operand in self.targets() {
                        solutions.push(Solution {
                            field: rest | i128::from(order.apply(operand, bytes)) << shift,
                            operand,
                        });
                    }
                    return;
                }
            }
        }
    }

    /// Solves for the field, on the guess that the operand is the field plus a constant, or a constant minus it.
    /// Returns whether `change` bears that out.
    pub fn solve_offset(&self, change: Change, solutions: &mut Vec<Solution>) -> bool {
        let field_change = change.changed_field.wrapping_sub(change.field) as u64 & mask(self.width);
        let slope = if change.changed_operand.wrapping_sub(self.seen) & mask(self.width) == field_change {
            1
        } else if self.seen.wrapping_sub(change.changed_operand) & mask(self.width) == field_change {
            -1
        } else {
            return false;
        };
        for operand in self.targets() {
            let distance = i128::from(self.signed(operand.wrapping_sub(self.seen) & mask(self.width)));
            solutions.push(Solution { field: change.field.wrapping_add(slope * distance), operand });
        }
        true
    }

    /// Solves for the field, on the guess that the operand is a multiple or a fraction of it, plus a constant.
    pub fn solve_linear(&self, change: Change, solutions: &mut Vec<Solution>) {
        let run = change.changed_field.wrapping_sub(change.field);
        if run == 0 || run.unsigned_abs() > u64::MAX.into() {
            return;
        }
        let wrapped = |to: u64| i128::from(self.signed(to.wrapping_sub(self.seen) & mask(self.width)));
        let unsigned = |to: u64| i128::from(to) - i128::from(self.seen);
        let rise =
            if run.abs() == 1 { wrapped(change.changed_operand) } else { unsigned(change.changed_operand) };
        if rise == 0 {
            return;
        }
        for target in self.targets() {
            if rise % run == 0 {
                let slope = rise / run;
                // The nearest values on both sides of the target serve a comparison of order.
                // A test for a band subtracts its start, so the way to the target may wrap around.
                for distance in [wrapped(target), unsigned(target)] {
                    let steps = distance.div_euclid(slope);
                    for steps in [steps, steps + slope.signum()] {
                        let operand = self.seen.wrapping_add((steps * slope) as u64) & mask(self.width);
                        solutions.push(Solution { field: change.field.wrapping_add(steps), operand });
                    }
                }
                if let Some(steps) = divide_wrapping(target.wrapping_sub(self.seen), slope as u64, self.width)
                {
                    solutions
                        .push(Solution { field: change.field.wrapping_add(steps.into()), operand: target });
                }
            } else if run.abs() > rise.abs() {
                let divisor = (run as f64 / rise as f64).round() as i128;
                let field = change.field.wrapping_add(unsigned(target).wrapping_mul(divisor));
                solutions.push(Solution { field, operand: target });
            }
        }
    }

    /// Solves for the field, on the guess that the operand is some of its bits: shifted, rotated, masked, with their
    /// bytes swapped, or xored with a constant.
    pub fn solve_bits(&self, change: Change, field_bytes: u8, solutions: &mut Vec<Solution>) {
        let bytes = field_bytes.min(8);
        let flipped_in_field = (change.field ^ change.changed_field) as u64 & mask(bytes);
        let flipped_in_operand = self.seen ^ change.changed_operand;
        if flipped_in_operand == 0 {
            return;
        }
        let known = flipped_in_operand | (self.seen ^ self.wanted);
        let span = (u64::MAX >> known.leading_zeros()) & (u64::MAX << known.trailing_zeros());
        let mut matches = 0;
        for order in [ByteOrder::Little, ByteOrder::Big] {
            for movement in BitMovement::all(bytes) {
                if movement.apply(order.apply(flipped_in_field, bytes)) & span != flipped_in_operand {
                    continue;
                }
                for operand in self.targets() {
                    let to_flip = order.apply(movement.undo(self.seen ^ operand), bytes);
                    solutions.push(Solution { field: change.field ^ i128::from(to_flip), operand });
                }
                matches += 1;
                if matches == MOST_BIT_MATCHES {
                    return;
                }
            }
        }
    }
}

/// The `x` for which `x * divisor` wraps around to `product` in `width` bytes, if there is one.
fn divide_wrapping(product: u64, divisor: u64, width: u8) -> Option<u64> {
    let twos = divisor.trailing_zeros();
    if twos >= 8 * u32::from(width) || (product & mask(width)).trailing_zeros() < twos {
        return None;
    }
    // Each of Newton's steps doubles the bits in which this is the inverse of the odd part.
    let odd = divisor >> twos;
    let mut inverse = odd;
    for _ in 0..5 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
    }
    Some(((product & mask(width)) >> twos).wrapping_mul(inverse) & (mask(width) >> twos))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// The low `bytes` bytes of `value`, swapped if the order is big-endian. Doing it twice undoes it.
    #[inline(always)]
    pub fn apply(self, value: u64, bytes: u8) -> u64 {
        match self {
            Self::Little => value & mask(bytes),
            Self::Big => value.swap_bytes() >> (64 - 8 * u32::from(bytes)),
        }
    }
}

/// A way in which the bits of a field get into an operand.
#[derive(Clone, Copy)]
enum BitMovement {
    /// This covers a shift to the right too.
    RotateRight { by: u32, bytes: u8 },
    /// This is for a field that is widened first.
    ShiftLeft(u32),
}

impl BitMovement {
    fn all(bytes: u8) -> impl Iterator<Item = Self> {
        let rotations = (0..8 * u32::from(bytes)).map(move |by| Self::RotateRight { by, bytes });
        rotations.chain((1..=64 - 8 * u32::from(bytes)).map(Self::ShiftLeft))
    }

    fn apply(self, bits: u64) -> u64 {
        match self {
            Self::RotateRight { by: 0, .. } => bits,
            Self::RotateRight { by, bytes } => {
                (bits >> by | bits << (8 * u32::from(bytes) - by)) & mask(bytes)
            }
            Self::ShiftLeft(by) => bits << by,
        }
    }

    fn undo(self, bits: u64) -> u64 {
        match self {
            Self::RotateRight { by, bytes } => {
                let width = 8 * u32::from(bytes);
                Self::RotateRight { by: (width - by) % width, bytes }.apply(bits & mask(bytes))
            }
            Self::ShiftLeft(by) => bits >> by,
        }
    }
}
