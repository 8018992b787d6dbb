//! Tells a stack overflow from any other bad access, by where the stack pointer was.

use std::arch::asm;
use std::ffi::c_void;

/// How far below the stack pointer code may reach: the red zone, a push of several registers, or a stack probe.
const REACH_BELOW: usize = 4096;
/// How far above the stack pointer the first access to a new frame may be. Rust probes each page of a large frame,
/// but C does not.
const REACH_ABOVE: usize = 1 << 20;

/// This thread's stack pointer. The address of a local would not do: AddressSanitizer moves locals to the heap.
pub(super) fn pointer() -> usize {
    let pointer;
    // SAFETY: the instruction only copies a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

/// The stack pointer of the code that a signal interrupted.
///
/// # Safety
///
/// `context` must be the third argument of a signal handler that is running.
pub(super) unsafe fn interrupted_pointer(context: *mut c_void) -> usize {
    // SAFETY: the caller promises a `ucontext_t`.
    let registers = unsafe { &(*context.cast::<libc::ucontext_t>()).uc_mcontext };
    // SAFETY: on macOS the field is a pointer, to registers that live as long as the context.
    #[cfg(target_os = "macos")]
    let registers = unsafe { &(**registers).__ss };

    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    let pointer = registers.gregs[libc::REG_RSP as usize];
    #[cfg(all(target_os = "linux", target_arch = "aarch64"))]
    let pointer = registers.sp;
    #[cfg(all(target_os = "macos", target_arch = "x86_64"))]
    let pointer = registers.__rsp;
    #[cfg(all(target_os = "macos", target_arch = "aarch64"))]
    let pointer = registers.__sp;
    pointer as usize
}

/// An access to memory that failed.
#[derive(Clone, Copy)]
pub(super) struct BadAccess {
    pub address: usize,
    pub stack_pointer: usize,
}

impl BadAccess {
    /// Whether the stack had run out. `outer_frame` is the stack pointer of a caller. An access beyond it has run
    /// off the other end of the stack, as the overrun of a local array does.
    pub fn is_overflow(self, outer_frame: usize) -> bool {
        let lowest = self.stack_pointer.saturating_sub(REACH_BELOW);
        let highest = self.stack_pointer.saturating_add(REACH_ABOVE).min(outer_frame);
        (lowest..highest).contains(&self.address)
    }
}

#[cfg(test)]
mod tests {
    use super::BadAccess;

    #[test]
    fn only_an_access_beside_the_stack_pointer_is_an_overflow() {
        const TOP: usize = 0x7000_0000;
        const END: usize = TOP - (2 << 20);
        let is_overflow = |address, stack_pointer| BadAccess { address, stack_pointer }.is_overflow(TOP);
        assert!(is_overflow(END - 8, END));
        assert!(is_overflow(END - 8, END - 20_000));
        // The guard page, hit by a stray pointer while the stack is nearly empty.
        assert!(!is_overflow(END - 8, TOP - 4096));
        assert!(!is_overflow(TOP + 8192, TOP - 4096));
        assert!(!is_overflow(0, END));
    }
}
