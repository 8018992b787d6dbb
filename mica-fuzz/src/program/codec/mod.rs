//! The byte format, version 1. Any bytes decode to a well-typed script; `docs/format.md` describes them.

mod values;

pub(crate) use values::{conformed, text_from};

use std::fmt;

use crate::model::hash::Fnv;
use crate::model::limits;
use crate::model::{AbstractType, Data};
use crate::model::{Method, Table};
use crate::program::{Pick, Scope, Script, Step, repair};
use values::{Reader, write_count, write_number, write_value};

/// The zero byte makes git treat the file as binary, and so leave its line ends alone.
const MAGIC: &[u8] = b"\0mica";
const VERSION: u8 = 1;
/// Where the checksum sits. It covers all that follows it.
const CHECKSUM: std::ops::Range<usize> = 6..10;

const PROBES: u8 = 1;
const FAILURE: u8 = 2;

const IN_PLACE: u8 = 1;
const JOINED: u8 = 2;
/// A step with all these bits is a loop. One bit would make half of all random steps loops.
const LOOPED: u8 = 0xf0;

/// Why an input is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To explore from. What is left of it is still of use after the trait changes.
    Corpus,
    /// To show one difference. It must run whole or not at all.
    Failure,
}

/// A way in which the decoded script is not the one that was stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    TooLarge(usize),
    Newer(u8),
    Damaged,
    OtherSignature(String),
    MethodGone(String),
    MethodChanged(String),
}

impl fmt::Display for Loss {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge(size) => {
                write!(out, "it has {size} bytes, over the limit of {}", limits::INPUT_BYTES)
            }
            Self::Newer(version) => {
                write!(out, "it is in format {version}, newer than format {VERSION}: update mica-fuzz")
            }
            Self::Damaged => {
                write!(out, "its checksum is wrong, so it was cut short or changed since it was written")
            }
            Self::OtherSignature(name) => {
                write!(out, "it was written for another signature, `{}`", name.escape_debug())
            }
            Self::MethodGone(name) => {
                write!(out, "it calls `{}`, which is gone from the signature", name.escape_debug())
            }
            Self::MethodChanged(name) => {
                write!(out, "it calls `{name}`, whose arguments or operands have changed")
            }
        }
    }
}

/// A decoded input, with an account of what did not survive.
pub(crate) struct Inspected {
    pub script: Script,
    pub losses: Vec<Loss>,
    /// Whether running `script` in its place would mislead.
    pub refused: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn encode(table: &Table, script: &Script, purpose: Purpose) -> Vec<u8> {
    let mut out = Vec::with_capacity(64 + 24 * script.steps.len());
    out.extend_from_slice(MAGIC);
    out.push(VERSION);
    out.resize(CHECKSUM.end, 0);
    out.push(u8::from(script.probes) * PROBES + u8::from(purpose == Purpose::Failure) * FAILURE);
    write_number(&mut out, script.steps.len() as i128, 2);
    let mut used = vec![false; table.methods.len()];
    let mut payload = Vec::new();
    for step in &script.steps {
        let method = &table.methods[step.method];
        used[step.method] = true;
        payload.clear();
        let looped = step.iterations > 1;
        payload.push(
            u8::from(step.in_place) * IN_PLACE + u8::from(step.joined) * JOINED + u8::from(looped) * LOOPED,
        );
        if looped {
            write_count(&mut payload, step.iterations as usize, 0xff);
        }
        method.shapes().zip(&step.args).for_each(|(shape, arg)| write_value(&mut payload, shape, arg));
        write_number(&mut out, method.identity.tag.into(), 4);
        write_number(&mut out, method.identity.fingerprint.into(), 2);
        write_count(&mut out, payload.len(), 0xff);
        out.extend_from_slice(&payload);
    }
    // The names come last, and serve only to tell the user what has gone.
    out.extend_from_slice(table.info.name.as_bytes());
    for (method, _) in table.methods.iter().zip(used).filter(|(_, used)| *used) {
        out.push(b' ');
        out.extend_from_slice(method.info.name.as_bytes());
    }
    let checksum = checksum(&out[CHECKSUM.end..]);
    out[CHECKSUM].copy_from_slice(&checksum);
    out
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut hash = Fnv::new();
    let (words, rest) = bytes.as_chunks();
    words.iter().for_each(|&word| hash.add_word(u64::from_le_bytes(word)));
    hash.add(rest);
    hash.finish().to_le_bytes()
}

pub(crate) fn decode(table: &Table, bytes: &[u8]) -> Script {
    let bytes = &bytes[..bytes.len().min(limits::INPUT_BYTES)];
    let mut script = match bytes.strip_prefix(MAGIC) {
        Some([VERSION, ..]) => read_frames(table, bytes).script,
        Some(_) => Script::default(),
        None => read_bare(table, bytes),
    };
    repair(table, &mut script);
    keep_storable(table, &mut script);
    script
}

/// Leaves off the steps that would take the encoded script past the limit on an input. Missing bytes read as
/// zeros, so a short input can stand for a script that is long when written out.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn keep_storable(table: &Table, script: &mut Script) {
    /// More than a stride over `u128`, the frame of a step, or the header takes.
    const MOST_BYTES: usize = 33;
    let names: usize = table.methods.iter().map(|method| 1 + method.info.name.len()).sum();
    let mut bound = MOST_BYTES * (1 + script.steps.len()) + table.info.name.len() + names;
    for step in &script.steps {
        step.visit(&mut |data| {
            bound += MOST_BYTES + if let Data::Text(text) = data { text.len() } else { 0 }
        });
    }
    if bound > limits::INPUT_BYTES {
        let fits = |&count: &usize| {
            let first = Script { steps: script.steps[..count].to_vec(), ..*script };
            encode(table, &first, Purpose::Corpus).len() <= limits::INPUT_BYTES
        };
        let counts: Vec<_> = (1..=script.steps.len()).collect();
        let count = counts.partition_point(fits);
        script.steps.truncate(count);
    }
}

/// Decodes `bytes`, and checks that the script is the one that was stored.
pub(crate) fn inspect(table: &Table, bytes: &[u8]) -> Inspected {
    let lost = |loss, refused| Inspected { script: decode(table, bytes), losses: vec![loss], refused };
    match bytes.strip_prefix(MAGIC) {
        _ if bytes.len() > limits::INPUT_BYTES => return lost(Loss::TooLarge(bytes.len()), true),
        None => return Inspected { script: decode(table, bytes), losses: Vec::new(), refused: false },
        Some([version, ..]) if *version > VERSION => return lost(Loss::Newer(*version), true),
        Some([VERSION, _, _, _, _, rest @ ..]) if bytes[CHECKSUM] == checksum(rest) => {}
        Some(_) => return lost(Loss::Damaged, false),
    }
    let Frames { script: stored, purpose, unknown, mut changed, names } = read_frames(table, bytes);
    let mut script = stored.clone();
    repair(table, &mut script);
    keep_storable(table, &mut script);
    if unknown.is_empty() {
        let rewired = stored.steps.iter().enumerate().find(|(at, step)| script.steps.get(*at) != Some(step));
        changed.extend(rewired.map(|(_, step)| step.method));
    }
    let names = String::from_utf8_lossy(names);
    let mut names = names.split(' ');
    let foreign =
        names.next().filter(|&name| name != table.info.name).map(|name| Loss::OtherSignature(name.into()));
    let mut gone: Vec<_> =
        names.filter(|name| unknown.contains(&Fnv::of(name.as_bytes()).finish())).collect();
    if gone.is_empty() && !unknown.is_empty() {
        gone.push("?");
    }
    changed.sort_unstable();
    changed.dedup();
    let incomplete = !(unknown.is_empty() && changed.is_empty());
    let refused = incomplete && (purpose == Purpose::Failure || foreign.is_some());
    let losses = (foreign.into_iter())
        .chain(gone.into_iter().map(|name| Loss::MethodGone(name.into())))
        .chain(changed.into_iter().map(|method| Loss::MethodChanged(table.methods[method].info.name.into())))
        .collect();
    Inspected { script, losses, refused }
}

/// What an input with a header holds, before repair.
struct Frames<'a> {
    script: Script,
    purpose: Purpose,
    /// The tags that match no method.
    unknown: Vec<u32>,
    /// The methods whose arguments were stored under other shapes or ranges.
    changed: Vec<usize>,
    names: &'a [u8],
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn read_frames<'a>(table: &Table, bytes: &'a [u8]) -> Frames<'a> {
    let mut reader = Reader::new(bytes);
    reader.take(CHECKSUM.end);
    let flags = reader.byte();
    let count = (reader.number(2) as usize).min(limits::STEPS);
    let (mut steps, mut unknown, mut changed) = (Vec::with_capacity(count), Vec::new(), Vec::new());
    for label in 0..count {
        if reader.rest.is_empty() {
            break;
        }
        let (tag, fingerprint) = (reader.number(4) as u32, reader.number(2) as u16);
        let length = reader.count(0xff);
        let mut payload = Reader::new(reader.take(length));
        payload.nodes = reader.nodes;
        let Some(index) = table.methods.iter().position(|method| method.identity.tag == tag) else {
            unknown.push(tag);
            continue;
        };
        steps.push(read_step(&mut payload, &table.methods[index], index, label));
        reader.nodes = payload.nodes;
        if payload.adjusted || fingerprint != table.methods[index].identity.fingerprint {
            changed.push(index);
        }
    }
    let purpose = if flags & FAILURE == 0 { Purpose::Corpus } else { Purpose::Failure };
    Frames {
        script: Script { steps, probes: flags & PROBES != 0 },
        purpose,
        unknown,
        changed,
        names: reader.rest,
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn read_step(reader: &mut Reader<'_>, method: &Method, index: usize, label: usize) -> Step {
    let flags = reader.byte();
    let iterations = if flags & LOOPED == LOOPED { reader.count(0xff) as u32 } else { 1 };
    let args = method.shapes().map(|shape| reader.value(shape, 0)).collect();
    Step {
        iterations,
        joined: flags & JOINED != 0,
        in_place: flags & IN_PLACE != 0,
        ..Step::new(label as u16, index, args)
    }
}

/// Reads an input with no header, as a fuzzer that mutates bytes makes them. Each step starts with a
/// byte that picks among the methods whose operands exist, so nearly all of it is put to use.
fn read_bare(table: &Table, bytes: &[u8]) -> Script {
    /// Loops are short here, since nothing stops such a fuzzer from filling its corpus with them.
    const BARE_TURNS: u32 = 0xff;
    let mut reader = Reader::new(bytes);
    let mut scope = Scope::default();
    let mut steps: Vec<Step> = Vec::new();
    let mut by_name: Vec<_> = table.methods.iter().enumerate().collect();
    by_name.sort_by_key(|(_, method)| method.info.name);
    for _ in 0..limits::STEPS {
        let exists = |kind: AbstractType| scope.of_kind(kind).next_back().is_some();
        let callable = || {
            by_name
                .iter()
                .filter(|(_, method)| method.ownership.operands.iter().flatten().all(|o| exists(o.kind)))
        };
        let selector = reader.take(1).first().map(|&byte| usize::from(byte));
        let Some(&(index, method)) =
            selector.and_then(|byte| callable().nth(byte.checked_rem(callable().count())?))
        else {
            break;
        };
        let mut step = read_step(&mut reader, method, index, steps.len());
        step.iterations = if method.ownership.can_loop { step.iterations.clamp(1, BARE_TURNS) } else { 1 };
        (step.joined, step.in_place) =
            (false, step.iterations > 1 && method.ownership.replaceable_operand.is_some());
        step.visit_mut(&mut |data| {
            if let Data::Earlier(earlier) = data {
                earlier.step = (steps.len() as u16).wrapping_sub(1 + earlier.step % 4);
            }
        });
        if scope
            .admit(method, &mut step, |var, _| Pick::Back((var.step as u8).leading_ones() as usize))
            .is_ok()
        {
            steps.push(step);
        }
    }
    Script { steps, probes: true }
}
