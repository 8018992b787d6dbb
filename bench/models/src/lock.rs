/// Counts its calls.
#[derive(Clone, Debug, Default)]
pub struct Counter(u64);

impl Counter {
    pub fn first(&mut self, _: u32) {
        self.0 += 1;
    }

    pub fn second(&mut self, _: u64) {
        self.0 += 1;
    }

    pub fn third(&mut self, _: u32) {
        self.0 += 1;
    }

    pub fn count(&self) -> u64 {
        self.0
    }
}

/// Miscounts after three calls, in order, with three given arguments. Other calls may come between them.
#[derive(Clone, Debug, Default)]
pub struct LockedCounter {
    count: u64,
    opened: u8,
}

impl LockedCounter {
    pub fn first(&mut self, code: u32) {
        self.count += 1;
        if self.opened == 0 && code == 0x5d1c_83a7 {
            self.open();
        }
    }

    pub fn second(&mut self, code: u64) {
        self.count += 1;
        if self.opened == 1 && code == 0x9b47_e20c_61f5_3ad8 {
            self.open();
        }
    }

    pub fn third(&mut self, code: u32) {
        self.count += 1;
        if self.opened == 2 && code == 0xc4e9_7b12 {
            self.open();
        }
    }

    pub fn count(&self) -> u64 {
        self.count + u64::from(self.opened == 3)
    }

    /// A call keeps each stage a branch. The optimiser would make it a select, which has no edge to cover.
    #[inline(never)]
    fn open(&mut self) {
        self.opened += 1;
    }
}
