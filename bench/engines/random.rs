//! One search in random mode: `CASE SEED [PROGRAMS]`. It prints its figures on one line, then any report.
//!
//! `bst`, `registry` and the case studies have the fault that the variable `FAULT` names. `studies` lists the latter's.

mod clock;
mod request;
#[cfg(feature = "ablation")]
mod studies;

use mica_fuzz::{Failure, Stats, harness};
use signatures::bst;

use crate::request::Request;

fn search(case: &str, seed: u64, programs: u32) -> Option<Result<Stats, Failure>> {
    macro_rules! cases {
        ($($module:ident $expr:ident)*) => {
            match case {
                $(stringify!($module) => {
                    use signatures::$module::{$expr, Model, Subject};
                    harness!($expr, Model, Subject).seed(seed).cases(programs).run()
                })*
                "bst" => harness!(bst::BstExpr, bst::SortedList, bst::bugs::Chosen).seed(seed).cases(programs).run(),
                #[cfg(feature = "ablation")]
                _ => return studies::search(case, seed, programs),
                #[cfg(not(feature = "ablation"))]
                _ => return None,
            }
        };
    }
    Some(cases! {
        tinyvec_remove ArrayExpr
        tinyvec_resize SpillingExpr
        ruint WordExpr
        num_bigint SumExpr
        rangemap RangesExpr
        fixedbitset BitSetExpr
        hashlink LinkedExpr
        circular_buffer BufferExpr
        heapless BoundedExpr
        slab StorageExpr
        roaring_advance TreemapExpr
        roaring_sub BitmapExpr
        im SortedExpr
        imbl SequenceExpr
        lock LockExpr
        registry RegistryExpr
        set SetExpr
        full_set SetExpr
    })
}

/// The report gives this only if shrinking removed a call.
fn calls_before_shrinking(report: &str) -> Option<usize> {
    let (_, rest) = report.rsplit_once("shrunk from ")?;
    let digits = rest.chars().filter(|&c| c != ',').take_while(char::is_ascii_digit);
    Some(digits.collect::<String>().parse().expect("the report gives a count of calls"))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[cfg(feature = "ablation")]
    if std::env::args().nth(1).is_some_and(|first| first == "studies") {
        studies::list();
        return Ok(());
    }
    let Request { case, seed, programs } = Request::from_arguments()?;
    let start = clock::seconds();
    let outcome = search(&case, seed, programs).ok_or(format!("there is no case {case}"))?;
    let seconds = clock::seconds() - start;
    match outcome {
        Ok(stats) => println!("passed seconds={seconds} calls={} probes={}", stats.calls(), stats.probes()),
        Err(failure) if failure.calls() == 0 => return Err(failure.into()),
        Err(failure) => {
            let (report, programs, shrunk) = (failure.to_string(), failure.cases_run(), failure.calls());
            let drawn = calls_before_shrinking(&report).unwrap_or(shrunk);
            println!("found seconds={seconds} programs={programs} drawn={drawn} shrunk={shrunk}\n{report}");
        }
    }
    Ok(())
}
