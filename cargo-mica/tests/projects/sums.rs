#![no_main]

#[mica_fuzz::signature]
trait Sum {
    fn zero() -> Self;
    fn add(&mut self, amount: u8);
    fn get(&self) -> u64;
}

struct Total<const BUGGY: bool>(u64);

impl<const BUGGY: bool> Sum for Total<BUGGY> {
    fn zero() -> Self {
        Self(0)
    }

    fn add(&mut self, amount: u8) {
        self.0 += u64::from(amount);
    }

    fn get(&self) -> u64 {
        if BUGGY && std::env::var_os("FAULT").is_some() { self.0 % 256 } else { self.0 }
    }
}

mica_fuzz::fuzz_target!(SumExpr, Total<false>, Total<true>);
