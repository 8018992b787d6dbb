//! The lines that each engine's user writes, counted from the source.

use anyhow::{Context, Result, ensure};

use crate::options::Options;
use crate::page::Table;
use crate::trial::Engine;

pub fn run(options: &Options) -> Result<String> {
    let mut table = Table::new("Case", ["Mica", Engine::Derived.title(), Engine::Machine.title()]);
    let (transitions, adapter) =
        (source("machines/transitions.rs")?, code(source("machines/adapter.rs")?.lines()));
    let mut totals = [0; 3];
    for case in &options.cases {
        let file = |folder: &str| {
            Ok::<_, anyhow::Error>(code(source(&format!("{folder}/{}.rs", case.name))?.lines()))
        };
        let opening = format!("impl Peer for peers::{}::Pair {{", case.name);
        let strategy =
            code(transitions.lines().skip_while(|line| *line != opening).take_while(|line| *line != "}"));
        ensure!(strategy > 0, "machines/transitions.rs lacks `{opening}`");
        let counts = [
            file("signatures")? + file("targets")?,
            file("peers")? + file("derived")?,
            file("peers")? + strategy + 1 + adapter,
        ];
        totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
        table.row(case.title, counts);
    }
    table.row("**Total**", totals.map(|total| format!("**{total}**")));
    Ok(table.finish("Lines after rustfmt, without blank lines and comments. The shared models are left out."))
}

fn source(path: &str) -> Result<String> {
    std::fs::read_to_string(crate::root().join(path)).with_context(|| format!("cannot read {path}"))
}

fn code<'a>(lines: impl Iterator<Item = &'a str>) -> usize {
    lines.map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).count()
}
