//! The limit on throughput, a loop that draws a call and makes it: `set SEED PROGRAMS`.

mod clock;
#[path = "../peers/set.rs"]
mod set;

use crate::set::{Op, Pair};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let (seed, programs): (u64, u32) = match &arguments[..] {
        [case, seed, programs] if case == "set" => (seed.parse()?, programs.parse()?),
        _ => return Err("expected set SEED PROGRAMS".into()),
    };
    let (mut random, mut calls, start) = (fastrand::Rng::with_seed(seed), 0, clock::seconds());
    for _ in 0..programs {
        let (mut pair, steps) = (Pair::default(), random.u64(8..64));
        for _ in 0..steps {
            let item = random.i32(0..64);
            pair.apply(match random.u8(0..4) {
                0 => Op::Insert(item),
                1 => Op::Remove(item),
                2 => Op::Contains(item),
                _ => Op::Len,
            });
        }
        calls += steps;
    }
    println!("passed seconds={} calls={calls} probes=0", clock::seconds() - start);
    Ok(())
}
