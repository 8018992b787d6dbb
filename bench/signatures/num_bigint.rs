//! num-bigint's `+=` of each scalar against `i128`, which no program is long enough to overflow.

pub type Model = i128;
pub type Subject = num_bigint::BigInt;

#[mica_fuzz::signature]
pub trait Sum {
    fn of(value: i64) -> Self;
    fn add_i32(&mut self, n: i32);
    fn add_i64(&mut self, n: i64);
    fn add_isize(&mut self, n: isize);
    fn add_u32(&mut self, n: u32);
    fn add_u64(&mut self, n: u64);
    fn add_usize(&mut self, n: usize);
    fn decimal(&self) -> String;
}

impl Sum for Model {
    fn of(value: i64) -> Self {
        value.into()
    }
    fn add_i32(&mut self, n: i32) {
        *self += n as i128;
    }
    fn add_i64(&mut self, n: i64) {
        *self += n as i128;
    }
    fn add_isize(&mut self, n: isize) {
        *self += n as i128;
    }
    fn add_u32(&mut self, n: u32) {
        *self += n as i128;
    }
    fn add_u64(&mut self, n: u64) {
        *self += n as i128;
    }
    fn add_usize(&mut self, n: usize) {
        *self += n as i128;
    }
    fn decimal(&self) -> String {
        self.to_string()
    }
}

impl Sum for Subject {
    fn of(value: i64) -> Self {
        value.into()
    }
    fn add_i32(&mut self, n: i32) {
        *self += n;
    }
    fn add_i64(&mut self, n: i64) {
        *self += n;
    }
    fn add_isize(&mut self, n: isize) {
        *self += n;
    }
    fn add_u32(&mut self, n: u32) {
        *self += n;
    }
    fn add_u64(&mut self, n: u64) {
        *self += n;
    }
    fn add_usize(&mut self, n: usize) {
        *self += n;
    }
    fn decimal(&self) -> String {
        self.to_string()
    }
}
