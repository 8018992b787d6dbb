//! ruint's `U64` against `u64`.

pub type Model = u64;
pub type Subject = ruint::aliases::U64;

#[mica_fuzz::signature]
pub trait Word: Copy {
    fn of(value: u64) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
    fn wrapping_mul(self, other: Self) -> Self;
    fn checked_div(self, other: Self) -> Option<Self>;
    fn shift_left(self, bits: Self) -> Self;
    fn shift_right(self, bits: Self) -> Self;
    fn value(&self) -> u64;
}

#[mica_fuzz::forward]
impl Word for Model {
    fn of(value: u64) -> Self {
        value
    }
    fn shift_left(self, bits: Self) -> Self {
        if bits < 64 { self << bits } else { 0 }
    }
    fn shift_right(self, bits: Self) -> Self {
        if bits < 64 { self >> bits } else { 0 }
    }
    fn value(&self) -> u64 {
        *self
    }
}

#[mica_fuzz::forward]
impl Word for Subject {
    fn of(value: u64) -> Self {
        Self::from(value)
    }
    fn shift_left(self, bits: Self) -> Self {
        self << bits
    }
    fn shift_right(self, bits: Self) -> Self {
        self >> bits
    }
    fn value(&self) -> u64 {
        self.to()
    }
}
