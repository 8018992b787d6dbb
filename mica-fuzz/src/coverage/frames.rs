//! Aborts from stack frames that spell the fault.
//!
//! ClusterFuzz groups crashes by the names of their top three frames, and merges names that look alike.
//! If every difference aborted from one place, all of a project's faults would become one report.

use std::hint::black_box;

/// How many frames there are. Each spells four bits.
const DEPTH: u32 = 3;

macro_rules! frames {
    ($($name:ident)*) => {
        $(
            #[inline(never)]
            fn $name(rest: u32) {
                match rest {
                    1 => std::process::abort(),
                    _ => FRAMES[rest as usize % 16](rest / 16),
                }
                // Keeps the call from becoming a jump, and the functions from being merged.
                black_box(stringify!($name));
            }
        )*
        static FRAMES: [fn(u32); 16] = [$($name),*];
    };
}

frames!(
    amber_anvil_aardvark_archway bubbly_bobbin_bumblebee_bulb cyclic_cocoa_cuckoo_cactus dodged_dividend_daddy_odd
    eleven_geese_seethe_between fifty_fluffy_giraffe_offs gigging_gong_baggage_eggnog high_hush_thatch_rhythm_hah
    mississippi_idiom_bikini_iris jujitsu_jojoba_jejune_major kinky_kayak_knock_kirk_kiosk lull_llama_parallel_lolly
    mummy_mammoth_maximum_memo ninny_nonunion_cannon_noun voodoo_ovolo_rococo_outlook puppy_pepper_pulp_poppy_pip
);

/// Aborts, with the same top frames for the same `fault`.
pub(super) fn abort(fault: u32) -> ! {
    let code = (fault % 16u32.pow(DEPTH)) + 16u32.pow(DEPTH);
    FRAMES[code as usize % 16](code / 16);
    unreachable!("the last frame aborts")
}
