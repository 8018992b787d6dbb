//! `MICA_OBSERVE` and the table of `Stats`.
//!
//! The variable holds for a whole process, so each test runs one of the `scenario`s in a process of its own.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use mica_fuzz::{Program, harness};
use scratch::Ran;
use serde_json::{Value, json};

#[mica_fuzz::signature]
trait Stack {
    fn new() -> Self;
    fn push(&mut self, item: u8);
    #[mica(requires = self.size() > 0)]
    fn pop(&mut self) -> u8;
    fn at(&self, index: usize) -> u8;
    fn find(&self, name: String) -> Option<u8>;
    fn size(&self) -> usize;
}

const RIGHT: u8 = 0;
const HOLDS_TWO: u8 = 1;
/// Its `at` empties it before it panics.
const HALF_DONE: u8 = 2;

struct Pile<const BUG: u8>(std::cell::RefCell<Vec<u8>>);

impl<const BUG: u8> Stack for Pile<BUG> {
    fn new() -> Self {
        Self(Vec::new().into())
    }
    fn push(&mut self, item: u8) {
        if BUG != HOLDS_TWO || self.size() < 2 {
            self.0.get_mut().push(item);
        }
    }
    fn pop(&mut self) -> u8 {
        self.0.get_mut().pop().unwrap()
    }
    fn at(&self, index: usize) -> u8 {
        if BUG == HALF_DONE && index >= self.size() {
            self.0.take();
        }
        self.0.borrow()[index]
    }
    fn find(&self, _name: String) -> Option<u8> {
        None
    }
    fn size(&self) -> usize {
        self.0.borrow().len()
    }
}

macro_rules! against {
    ($bug:ident) => {
        harness!(StackExpr, Pile<RIGHT>, Pile<$bug>).seed(1)
    };
}

fn pushes(items: &[u8]) -> StackExpr {
    items.iter().fold(StackExpr::New, |stack, &item| StackExpr::Push(Box::new(stack), item))
}

mod scenario {
    use super::*;

    #[test]
    #[ignore = "another test runs it"]
    fn default_check() {
        harness!(StackExpr, Pile<RIGHT>, Pile<RIGHT>).check();
    }

    #[test]
    #[ignore = "another test runs it"]
    fn passing() {
        println!("{:?}", against!(RIGHT).cases(200).run().unwrap());
    }

    #[test]
    #[ignore = "another test runs it"]
    fn failing() {
        println!("ran {};", against!(HOLDS_TWO).run().unwrap_err().cases_run());
    }

    #[test]
    #[ignore = "another test runs it"]
    fn dismissed() {
        against!(HALF_DONE).cases(200).run().unwrap();
    }

    #[test]
    #[ignore = "another test runs it"]
    fn corpus() {
        let size = |items| StackExpr::Size(Box::new(pushes(items)));
        for expression in [size(&[1, 2]), StackExpr::Pop(Box::new(StackExpr::New)), size(&[1, 2, 3, 4])] {
            drop(against!(HOLDS_TWO).replay(&Program::from(expression).to_bytes()));
        }
    }

    #[test]
    #[ignore = "another test runs it"]
    fn threads() {
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| against!(RIGHT).cases(100).max_size(50).run().unwrap());
            }
        });
    }

    #[test]
    #[ignore = "another test runs it"]
    fn endless() {
        let harness = against!(HOLDS_TWO);
        let program = Program::from(StackExpr::Size(Box::new(StackExpr::New)));
        for _ in 0..10_050 {
            harness.evaluate(&program).unwrap();
        }
        harness.run().unwrap_err();
    }
}

fn scenario(name: &str, folder: &Path, setting: &str) -> Command {
    let mut command = scratch::command(std::env::current_exe().unwrap(), folder);
    command.args(["--ignored", "--exact", "--nocapture", &format!("observations::scenario::{name}")]);
    command.env("MICA_OBSERVE", setting);
    command
}

/// Each line must be what Tyche's `schemaTestCaseLine` accepts, or Tyche rejects the whole file.
fn read(path: &Path) -> Vec<Value> {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.ends_with('\n'));
    let check = |line: &str| {
        let case: Value = serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"));
        let fields: BTreeSet<_> = case.as_object().unwrap().keys().map(String::as_str).collect();
        let expected = "type run_start property status status_reason representation features coverage arguments \
                        how_generated timing metadata";
        assert_eq!(fields, expected.split_whitespace().collect());
        assert_eq!(case["type"], "test_case");
        assert!(case["run_start"].is_number() && case["coverage"].is_null());
        assert!(["passed", "failed", "gave_up"].contains(&case["status"].as_str().unwrap()));
        for text in ["property", "status_reason", "representation", "how_generated"] {
            assert!(case[text].is_string(), "{text}: {line}");
        }
        assert!(case["arguments"].is_object() && case["metadata"].is_object());
        assert!(case["timing"].as_object().unwrap().values().all(Value::is_number));
        // Tyche charts numbers and strings, and drops any other feature.
        assert!(case["features"].as_object().unwrap().values().all(|it| it.is_number() || it.is_string()));
        case
    };
    text.lines().map(check).collect()
}

fn observe(name: &str) -> (Ran, Vec<Value>) {
    let folder = tempfile::tempdir().unwrap();
    let ran = Ran::of(&mut scenario(name, folder.path(), "new/folder/seen.jsonl")).passed();
    (ran, read(&folder.path().join("new/folder/seen.jsonl")))
}

fn distinct(cases: &[Value], field: &str) -> usize {
    cases.iter().map(|case| case[field].to_string()).collect::<BTreeSet<_>>().len()
}

#[test]
fn nine_in_ten_programs_of_a_default_run_are_distinct() {
    let (ran, cases) = observe("default_check");
    assert!(cases.len() >= 256);
    let unlike = distinct(&cases, "representation");
    assert!(10 * unlike >= 9 * cases.len(), "{unlike} of {}", cases.len());
    assert_eq!(distinct(&cases, "property"), 1);
    assert_eq!(distinct(&cases, "run_start"), 1);
    assert!(!ran.text.contains("agreed panics"), "`check` printed the table:\n{}", ran.text);
}

#[test]
fn observing_changes_nothing_and_its_counts_add_up_to_the_stats() {
    let (ran, cases) = observe("passing");
    let stats = against!(RIGHT).cases(200).run().unwrap();
    ran.says(&format!("{stats:?}"));
    assert_eq!(cases.len(), 200);
    assert_eq!(
        cases.iter().map(|case| case["features"]["calls"].as_u64().unwrap()).sum::<u64>(),
        stats.calls()
    );
    for (at, method) in stats.methods().iter().enumerate() {
        let sum = |field: &str| -> u64 {
            let pointer = format!("/metadata/mica/methods/{at}/{field}");
            cases.iter().filter_map(|case| case.pointer(&pointer)?.as_u64()).sum()
        };
        let expected = [method.calls(), method.probes(), method.agreed_panics(), method.rejected()];
        assert_eq!(["calls", "probes", "panics", "rejected"].map(sum), expected);
        for (kind, count) in method.results() {
            assert_eq!(sum(&format!("results/{kind}")), count);
        }
    }
}

#[test]
fn a_search_ends_with_its_shrunk_failure() {
    let (ran, cases) = observe("failing");
    ran.says(&format!("ran {};", cases.len()));
    let (last, earlier) = cases.split_last().unwrap();
    assert!(last["status"] == "failed" && earlier.iter().all(|case| case["status"] != "failed"));
    assert!(last["status_reason"].as_str().unwrap().contains("`Stack::"), "{last}");
    assert_eq!(last["features"]["calls"], 5);
}

#[test]
fn a_corpus_is_one_run_of_passed_discarded_and_failed_programs() {
    let (_, cases) = observe("corpus");
    assert_eq!(cases.iter().map(|case| &case["status"]).collect::<Vec<_>>(), ["passed", "gave_up", "failed"]);
    assert_eq!(distinct(&cases, "property"), 1);
    assert_eq!(distinct(&cases, "run_start"), 1);
    assert_eq!(cases[0]["representation"], "let mut a = S::new();\na.push(1);\na.push(2);\na.size();");
    let features = json!({
        "depth": 4, "calls": 4, "steps": 4, "distinct_methods": 3, "observed_type": "usize",
        "made_by": "replayed", "agreed_panics": 0, "rejected": 0,
    });
    assert_eq!(cases[0]["features"], features);
    assert_eq!(cases[0]["metadata"]["mica"]["pairs"], json!([[0, 1], [0, 5], [1, 1], [1, 5]]));
    // The probe makes a pair; the call that was rejected makes none.
    assert_eq!(cases[1]["metadata"]["mica"]["pairs"], json!([[0, 5]]));
    let sides = json!([{ "did": "returned", "value": "3" }, { "did": "returned", "value": "2" }]);
    assert_eq!(cases[2]["metadata"]["mica"]["failure"]["sides"], sides);
    let removals = &cases[2]["metadata"]["mica"]["failure"]["shrinking"]["remove_steps"];
    assert!(removals["runs"].as_u64() > removals["kept"].as_u64(), "{removals}");
}

#[test]
fn a_difference_that_the_oracle_dismisses_is_a_discard() {
    let dismissed = |name| {
        observe(name)
            .1
            .iter()
            .any(|case| case["status_reason"].as_str().unwrap().starts_with("it differed only"))
    };
    assert!(dismissed("dismissed") && !dismissed("passing"));
}

#[test]
fn threads_and_processes_share_a_file() {
    let folder = tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| Ran::of(&mut scenario("threads", folder.path(), "seen.jsonl")).passed());
        }
    });
    assert_eq!(read(&folder.path().join("seen.jsonl")).len(), 4 * 4 * 100);
}

#[test]
fn a_long_run_is_capped_but_keeps_its_failure() {
    let (ran, cases) = observe("endless");
    assert_eq!(ran.text.matches("mica: warning").count(), 1, "{}", ran.text);
    assert_eq!(cases.len(), 10_001);
    assert_eq!(cases[9_999]["metadata"]["mica"]["capped"], true);
    assert_eq!(cases[10_000]["status"], "failed");
}

#[test]
fn a_full_file_does_not_grow() {
    let folder = tempfile::tempdir().unwrap();
    let file = fs::File::create(folder.path().join("seen.jsonl")).unwrap();
    file.set_len(64 << 20).unwrap();
    let ran = Ran::of(&mut scenario("corpus", folder.path(), "seen.jsonl")).passed().says("limit of 64 MiB");
    assert_eq!(ran.text.matches("mica: warning").count(), 1);
    assert_eq!(file.metadata().unwrap().len(), 64 << 20);
}

#[test]
fn an_unwritable_file_costs_one_warning() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("taken")).unwrap();
    let ran =
        Ran::of(&mut scenario("threads", folder.path(), "taken")).passed().says("cannot write to taken");
    assert_eq!(ran.text.matches("mica: warning").count(), 1, "{}", ran.text);
}

#[test]
fn a_torn_line_does_not_spoil_the_next() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("seen.jsonl");
    fs::write(&path, "{\"type\":").unwrap();
    Ran::of(&mut scenario("corpus", folder.path(), "seen.jsonl")).passed();
    fs::write(&path, fs::read_to_string(&path).unwrap().strip_prefix("{\"type\":\n").unwrap()).unwrap();
    assert_eq!(read(&path).len(), 3);
}

#[test]
fn an_empty_setting_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let ran = Ran::of(&mut scenario("corpus", folder.path(), "")).passed();
    assert!(!ran.text.contains("mica:") && fs::read_dir(folder.path()).unwrap().next().is_none());
}

#[test]
fn stats_print_as_a_table() {
    let find = StackExpr::Find(Box::new(pushes(&[7])), String::new());
    let table = "\
1 program, 3 calls, 2 probes
method  calls  probes  agreed panics  rejected  results
new         1       0              0         0
push        1       0              0         0
pop         0       0              0         0
at          0       0              0         0
find        1       0              0         0  always None
size        0       2              0         0  non-zero 50%, zero 50%";
    assert_eq!(against!(RIGHT).evaluate(&find.into()).unwrap().to_string(), table);

    let stats = against!(RIGHT).run().unwrap();
    let [.., pop, at, _, size] = stats.methods() else { panic!("too few methods") };
    assert!(pop.rejected() > 0 && at.agreed_panics() > 0, "{stats}");
    assert_eq!(size.results().map(|(kind, _)| kind).collect::<BTreeSet<_>>(), ["non-zero", "zero"].into());
    assert_eq!(size.results().map(|(_, count)| count).sum::<u64>(), size.calls() + size.probes());
}
