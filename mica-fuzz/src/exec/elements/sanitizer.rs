//! Keeps LeakSanitizer from reporting the memory that a fault allows a type to leak.

// SAFETY: these are the declarations in the sanitizer's public header, and build.rs has seen that it is linked.
#[cfg(mica_asan)]
unsafe extern "C" {
    safe fn __lsan_disable();
    safe fn __lsan_enable();
}

/// While it lives, nothing that this thread allocates is reported as a leak.
pub(super) struct LeaksIgnored(());

impl LeaksIgnored {
    pub fn begin() -> Self {
        #[cfg(mica_asan)]
        __lsan_disable();
        Self(())
    }
}

impl Drop for LeaksIgnored {
    fn drop(&mut self) {
        #[cfg(mica_asan)]
        __lsan_enable();
    }
}
