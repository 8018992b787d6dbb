//! What Mica asks of AddressSanitizer. In a build without it, these functions do nothing.

#![cfg_attr(not(mica_asan), allow(unused_variables))]

use std::ffi::c_char;

// SAFETY: these are the declarations in the sanitizer's public headers, and build.rs has seen that it is linked.
#[cfg(mica_asan)]
unsafe extern "C" {
    safe fn __asan_set_error_report_callback(callback: extern "C" fn(*const c_char));
    safe fn __lsan_do_recoverable_leak_check() -> std::ffi::c_int;
    #[cfg(unix)]
    fn __sanitizer_set_report_fd(descriptor: *mut std::ffi::c_void);
}

/// Has `callback` called on the thread that made an error, once the sanitizer has printed its report.
#[allow(dead_code, reason = "only the platforms that have `signals/` call this")]
pub(super) fn after_error_report(callback: extern "C" fn(*const c_char)) {
    #[cfg(mica_asan)]
    __asan_set_error_report_callback(callback);
}

/// Whether any memory can no longer be reached. If so, the sanitizer prints where it was allocated.
pub(super) fn finds_leak() -> bool {
    #[cfg(mica_asan)]
    return __lsan_do_recoverable_leak_check() != 0;
    #[cfg(not(mica_asan))]
    false
}

/// Throws away all that the sanitizer prints from now on, such as the stack traces that libFuzzer asks it for.
pub(crate) fn silence() {
    #[cfg(all(mica_asan, unix))]
    if let Ok(null) = std::fs::File::options().write(true).open("/dev/null") {
        let descriptor = std::os::fd::IntoRawFd::into_raw_fd(null);
        // SAFETY: the function takes a descriptor in the form of a pointer, and this one is never closed.
        unsafe { __sanitizer_set_report_fd(std::ptr::without_provenance_mut(descriptor as usize)) };
    }
}
