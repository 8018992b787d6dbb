//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

use std::ffi::OsStr;
use std::panic::catch_unwind;
use std::path::Path;
use std::process::Command;
use std::{env, fs, thread};

use mica_compat::{CounterExpr, Right, Wrong};
use mica_fuzz::{harness, Program};

/// Runs the current test again with `variable` set, and there calls `test`. Returns whether this is the
/// first process, once the second has passed.
fn with(variable: &str, value: impl AsRef<OsStr>, test: impl FnOnce()) -> bool {
    if env::var_os("COMPAT_CHILD").is_some() {
        test();
        return false;
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["--exact", thread::current().name().unwrap()]).env("COMPAT_CHILD", "1");
    let output = child.env("MICA_SAVE", "0").env(variable, value).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    true
}

#[mica_fuzz::signature]
trait Width {
    fn width(number: u8) -> u32;
}

impl Width for u8 {
    fn width(_: u8) -> u32 {
        8
    }
}

impl Width for u16 {
    fn width(_: u8) -> u32 {
        16
    }
}

#[test]
fn cases() {
    with("PROPTEST_CASES", "3", || {
        assert_eq!(harness!(CounterExpr, Right).run().unwrap().cases(), 3);
        assert_eq!(harness!(CounterExpr, Right).cases(4).run().unwrap().cases(), 4);
    });
}

#[test]
fn seed() {
    with("PROPTEST_RNG_SEED", "5", || {
        let harness = || harness!(CounterExpr, Right).cases(20);
        assert_eq!(harness().run().unwrap(), harness().seed(5).run().unwrap());
    });
}

#[test]
fn max_size() {
    with("MICA_MAX_SIZE", "2", || {
        let harness = || harness!(CounterExpr, Right).cases(100).seed(1);
        assert_eq!(harness().run().unwrap(), harness().max_size(2).run().unwrap());
        assert_ne!(harness().run().unwrap(), harness().max_size(300).run().unwrap());
    });
}

#[test]
fn save() {
    with("MICA_SAVE", "0", || {
        assert!(catch_unwind(|| harness!(WidthExpr, u8, u16).check()).is_err());
        let saved = Path::new(env!("CARGO_MANIFEST_DIR")).join("mica-failures/frozen");
        assert!(saved.exists() && !saved.join("variables.Width").exists());
    });
}

#[test]
fn corpus() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), Program::from(WidthExpr::Width(0)).to_bytes()).unwrap();
    with("MICA_CORPUS", folder.path(), || {
        let report = catch_unwind(|| harness!(WidthExpr, u8, u16).cases(0).check()).unwrap_err();
        assert!(report.downcast::<String>().unwrap().contains("Width::width"));
    });
}

#[test]
fn timeout() {
    // That a wrong value is refused shows that it is read, and takes no waiting.
    with("MICA_TIMEOUT", "soon", || {
        let report = catch_unwind(|| harness!(CounterExpr, Right).check()).unwrap_err();
        assert!(report.downcast::<String>().unwrap().contains("MICA_TIMEOUT"));
    });
}

#[test]
fn observe() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("seen.jsonl");
    if with("MICA_OBSERVE", &file, || assert!(harness!(CounterExpr, Right, Wrong).seed(1).run().is_err())) {
        let lines = fs::read_to_string(file).unwrap().replace(' ', "");
        assert!(lines.contains(r#""type":"test_case""#) && lines.contains(r#""status":"failed""#));
    }
}

#[test]
fn time_limit() {
    with("MICA_TIME_LIMIT", "soon", || {
        let harness = harness!(CounterExpr, Right).cases(3);
        assert!(harness.run().unwrap_err().to_string().contains("MICA_TIME_LIMIT"));
        assert_eq!(harness.time_limit(std::time::Duration::from_secs(3600)).run().unwrap().cases(), 3);
    });
}
