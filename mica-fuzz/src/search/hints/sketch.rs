//! Counts how often each key has come up, in a fixed amount of memory.

const SLOTS: usize = 1 << 16;

/// A table of small counts. Two keys that collide share a count, which only makes both look more common.
pub(crate) struct Sketch(Vec<u8>);

impl Default for Sketch {
    fn default() -> Self {
        Self(vec![0; SLOTS])
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Sketch {
    #[inline(always)]
    pub fn get(&self, key: u64) -> u8 {
        self.0[key as usize % SLOTS]
    }

    /// Adds `amount` to the count of `key`, and returns the count from before.
    #[inline(always)]
    pub fn add(&mut self, key: u64, amount: u8) -> u8 {
        let count = &mut self.0[key as usize % SLOTS];
        std::mem::replace(count, count.saturating_add(amount))
    }

    #[inline(always)]
    pub fn clear(&mut self, key: u64) {
        self.0[key as usize % SLOTS] = 0;
    }

    /// Halves every count, so that what was tried long ago is tried again.
    pub fn fade(&mut self) {
        for count in &mut self.0 {
            *count /= 2;
        }
    }
}

/// One key made of two, with its bits well mixed.
#[inline(always)]
pub(crate) fn mix(first: u64, second: u64) -> u64 {
    let product = u128::from(first ^ 0x2d35_8dcc_aa6c_78a5) * u128::from(second ^ 0x8bb8_4b93_962e_acc9);
    (product >> 64) as u64 ^ product as u64
}

/// The key of a string of bytes.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn key_of(bytes: &[u8]) -> u64 {
    let mut key = bytes.len() as u64;
    for chunk in bytes.chunks(8) {
        let mut word = [0; 8];
        word[..chunk.len()].copy_from_slice(chunk);
        key = mix(key, u64::from_le_bytes(word));
    }
    key
}
