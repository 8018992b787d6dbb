//! Reads the constants out of the machine code around an edge, on x86-64.
//!
//! This matches a few encodings and does not disassemble, so now and then it takes other bytes for a constant. That
//! costs only the runs that try it.

use crate::search::Immediates;

/// The constants of a comparison lie within this many bytes before its jump.
const BYTES_BEFORE_JUMP: usize = 48;
/// A comparison whose result is returned has no jump. It is looked for in this many bytes from an edge.
const BYTES_AFTER_EDGE: usize = 96;
/// A jump is looked for this far from its target.
const FARTHEST_JUMP: usize = 1024;

/// An entry of the table that the instrumentation makes, with one for each edge counter.
#[repr(C)]
struct Block {
    address: *const u8,
    flags: usize,
}

impl Block {
    fn starts_function(&self) -> bool {
        self.flags & 1 != 0
    }
}

/// The program's blocks, and the address at which its code ends.
#[cfg(all(fuzzing, target_os = "linux", target_arch = "x86_64"))]
fn program() -> (&'static [Block], usize) {
    /// Makes the section exist in a build with no instrumentation.
    // SAFETY: it adds no byte to the section.
    #[used]
    #[unsafe(link_section = "__sancov_pcs")]
    static NO_BLOCKS: [std::sync::atomic::AtomicUsize; 0] = [];

    // SAFETY: the linker defines two of these around the section, and the third after the code.
    unsafe extern "C" {
        static __start___sancov_pcs: Block;
        static __stop___sancov_pcs: Block;
        static etext: u8;
    }
    let start = &raw const __start___sancov_pcs;
    let bytes = (&raw const __stop___sancov_pcs).addr() - start.addr();
    // SAFETY: the section is an array of blocks, which nothing changes once the program is loaded.
    let blocks = unsafe { std::slice::from_raw_parts(start, bytes / size_of::<Block>()) };
    (blocks, (&raw const etext).addr())
}

#[cfg(not(all(fuzzing, target_os = "linux", target_arch = "x86_64")))]
fn program() -> (&'static [Block], usize) {
    (&[], 0)
}

/// The constants of each branch that leads to the edge of `counter`, and those of the code after it.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn immediates_near(counter: u32) -> Vec<Immediates> {
    let (blocks, end_of_code) = program();
    let Some(edge) = blocks.get(counter as usize) else { return Vec::new() };
    let Some(function) = blocks[..=counter as usize].iter().rfind(|block| block.starts_function()) else {
        return Vec::new();
    };
    // LLVM gives a block that it has removed the address 1.
    if !(function.address.addr()..end_of_code).contains(&edge.address.addr()) {
        return Vec::new();
    }
    let target = edge.address.addr() - function.address.addr();
    let length = (target + FARTHEST_JUMP).min(end_of_code - function.address.addr());
    // SAFETY: these bytes lie between the start of a function and the end of the code, which can be read on x86-64.
    let code = unsafe { std::slice::from_raw_parts(function.address, length) };

    let mut found = vec![immediates(&code[target..length.min(target + BYTES_AFTER_EDGE)])];
    for jump in jumps_to(code, target) {
        found.push(immediates(&code[jump.saturating_sub(BYTES_BEFORE_JUMP)..jump]));
    }
    found
}

/// The position of each conditional jump in `code` that goes to `target`, or that falls through to it.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn jumps_to(code: &[u8], target: usize) -> Vec<usize> {
    let mut jumps = Vec::new();
    let mut at = target.saturating_sub(FARTHEST_JUMP);
    while at < code.len() {
        let jump = match code[at..] {
            [0x70..=0x7f, distance, ..] => Some((at + 2, isize::from(distance as i8))),
            [0x0f, 0x80..=0x8f, a, b, c, d, ..] => Some((at + 6, i32::from_le_bytes([a, b, c, d]) as isize)),
            _ => None,
        };
        if let Some((next, distance)) = jump
            && (next == target || next.wrapping_add_signed(distance) == target)
        {
            jumps.push(at);
        }
        at += 1;
    }
    jumps
}

/// The constants that `code` loads, calculates with or compares with.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn immediates(mut code: &[u8]) -> Immediates {
    let mut found = Vec::new();
    while !code.is_empty() {
        let length = match *code {
            // `movabs`
            [0x48 | 0x49, 0xb8..=0xbf, a, b, c, d, e, f, g, h, ..] => {
                found.push(u64::from_le_bytes([a, b, c, d, e, f, g, h]));
                10
            }
            // `add`, `adc`, `sbb`, `xor`, `cmp` and their like, of a register and 32 bits or 8.
            [0x81, 0xc0..=0xff, a, b, c, d, ..] | [0x48, 0x15 | 0x1d | 0x35 | 0x3d, a, b, c, d, ..] => {
                found.push(i32::from_le_bytes([a, b, c, d]) as u64);
                6
            }
            [0x48 | 0x49, 0x83, 0xc0..=0xff, value, ..] => {
                found.push(value as i8 as u64);
                4
            }
            // `cmp` of memory and 32 bits.
            [0x81, 0x38..=0x3b | 0x3e | 0x3f, a, b, c, d, ..]
            | [0x81, 0x78..=0x7b | 0x7d..=0x7f, _, a, b, c, d, ..] => {
                found.push(u32::from_le_bytes([a, b, c, d]).into());
                6
            }
            // `mov` or `cmp` of a register and 32 bits. This one byte is often the middle of another instruction, so
            // it counts only before a small number or four letters. `mov edi` passes a constant to a hook.
            [0xb8..=0xbe | 0x3d, a, b, c, d, ..]
                if d == 0 || [a, b, c, d].iter().all(u8::is_ascii_alphanumeric) =>
            {
                found.push(u32::from_le_bytes([a, b, c, d]).into());
                5
            }
            _ => 1,
        };
        code = &code[length..];
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constants_are_read_but_for_those_of_a_hook() {
        let code = [
            &b"\xbf\x0c\x00\x00\x00"[..], // mov edi, 12
            b"\xe8\x10\x02\x00\x00",      // call
            b"\x8b\x43\x08",              // mov eax, [rbx + 8]
            b"\x48\xb9Rar!abcd",          // movabs rcx, ..
            b"\x48\x33\x0b",              // xor rcx, [rbx]
            b"\x48\x35efgh",              // xor rax, ..
            b"\x48\x83\xd6\xff",          // adc rsi, -1
        ];
        let expected = [u64::from_le_bytes(*b"Rar!abcd"), u32::from_le_bytes(*b"efgh").into(), u64::MAX];
        assert_eq!(immediates(&code.concat()), expected);
    }

    #[test]
    fn a_jump_leads_to_its_target_and_to_the_instruction_after_it() {
        // A short `jne` over three `nop`s, and then a long `je` back to the first of them.
        let code = b"\x75\x03\x90\x90\x90\x0f\x84\xf7\xff\xff\xff\x90";
        assert_eq!(jumps_to(code, 2), [0, 5]);
        assert_eq!(jumps_to(code, 5), [0]);
        assert_eq!(jumps_to(code, 3), [0; 0]);
    }
}
