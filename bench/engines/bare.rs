//! The limit on throughput, a loop that draws a call and makes it: `set SEED PROGRAMS`.

#[path = "../cases/mod.rs"]
mod cases;
mod clock;
mod request;

use crate::cases::planted::set::peer::{Op, Pair};
use crate::request::Request;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let request = Request::parse(&arguments)?;
    if request.case != "set" {
        return Err("the bare loop has only the case `set`".into());
    }
    let mut random = fastrand::Rng::with_seed(request.seed);
    let mut calls = 0;
    let start = clock::seconds();
    for _ in 0..request.programs {
        let mut pair = Pair::default();
        let steps = random.u64(8..64);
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
