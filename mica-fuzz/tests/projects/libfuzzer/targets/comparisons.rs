//! A bug behind one 64-bit constant, which no search could guess.
#![no_main]

#[mica_fuzz::signature]
trait Lock {
    fn new() -> Self;
    fn try_key(&mut self, key: u64);
    fn is_open(&self) -> bool;
}

struct Door<const BUGGY: bool> {
    open: bool,
}

impl<const BUGGY: bool> Lock for Door<BUGGY> {
    fn new() -> Self {
        Self { open: false }
    }
    fn try_key(&mut self, key: u64) {
        self.open |= BUGGY && key == 0x5eed_c0de_f00d_ba11;
    }
    fn is_open(&self) -> bool {
        self.open
    }
}

mica_fuzz::fuzz_target!(LockExpr, Door<false>, Door<true>);
