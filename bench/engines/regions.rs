//! Runs one engine's inputs through a parser, in a build that counts the regions of source that they reach.
//!
//! `random CASE SECONDS` searches in Mica's random mode. `coverage CASE CORPUS` and `plain CASE CORPUS` replay what
//! those engines kept. One binary serves all three, so all count among the same regions.

#[macro_use]
#[path = "../cases/mod.rs"]
mod cases;

use std::error::Error;
use std::fs;
use std::time::Duration;

use cpu_time::ProcessTime;
use mica_fuzz::{Harness, Program, Signature, harness};

/// Ends the process by `exit`, which writes the counts. A signal would lose them.
fn exit_after(seconds: u64) {
    while ProcessTime::now().as_duration() < Duration::from_secs(seconds) {
        std::thread::sleep(Duration::from_millis(50));
    }
    println!("passed");
    std::process::exit(0);
}

fn inputs(corpus: &str) -> std::io::Result<Vec<Vec<u8>>> {
    fs::read_dir(corpus)?.map(|entry| fs::read(entry?.path())).collect()
}

fn run<E: Signature>(
    engine: &str,
    argument: &str,
    harness: Harness<E>,
    plain: fn(&[u8]),
) -> Result<(), Box<dyn Error>> {
    match engine {
        "random" => {
            let seconds = argument.parse()?;
            std::thread::spawn(move || exit_after(seconds));
            if let Err(failure) = harness.seed(1).cases(u32::MAX).run() {
                return Err(failure.to_string().into());
            }
            println!("passed");
        }
        "coverage" => {
            for input in inputs(argument)? {
                harness.evaluate(&Program::from_bytes(&input))?;
            }
        }
        "plain" => {
            for input in inputs(argument)? {
                plain(&input);
            }
        }
        _ => return Err(format!("there is no engine {engine}").into()),
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [engine, wanted, argument] = &arguments[..] else {
        return Err("expected random CASE SECONDS, coverage CASE CORPUS or plain CASE CORPUS".into());
    };
    parsers!(wanted, case => {
        use case::mica::{Expr, Model, Subject};
        run(engine, argument, harness!(Expr, Model, Subject), case::plain)
    });
    Err(format!("there is no parser {wanted}").into())
}
