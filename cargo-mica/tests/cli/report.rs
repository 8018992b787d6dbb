//! `cargo mica report`, on the observations of a real project.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use scratch::{Project, Ran};
use serde_json::Value;
use tempfile::TempDir;

const MICA: &str = env!("CARGO_BIN_EXE_cargo-mica");

/// What came of running tests/projects/shelf.rs. It is built once.
struct Shelf {
    printed: String,
    page: String,
    observations: String,
    /// The lines of each file that Tyche watches, after two runs with `MICA_OBSERVE=tyche`.
    watched: Vec<usize>,
    /// The files in tests/ after the report.
    test_files: usize,
    no_harness: String,
}

static SHELF: LazyLock<Shelf> = LazyLock::new(|| {
    let project = Project::new("report_shelf", "2024", "");
    project.write("tests/report_shelf.rs", include_str!("../projects/shelf.rs"));
    let report =
        |more: &[&str]| Ran::of(project.command(MICA).args(["mica", "report", "report_shelf"]).args(more));
    let no_harness = report(&["--", "no_such_test"]).failed().text;
    let printed = report(&[]).passed().stdout;
    let test_files = fs::read_dir(project.path("tests")).unwrap().count();
    let page = project.path(printed.lines().last().unwrap().strip_prefix("Wrote ").unwrap());
    for _ in 0..2 {
        Ran::of(
            project
                .command("cargo")
                .args(["test", "--test", "report_shelf", "agrees"])
                .env("MICA_OBSERVE", "tyche"),
        )
        .passed();
    }
    let watched =
        fs::read_dir(project.path(".quickcheck/observations")).unwrap().map(|entry| entry.unwrap().path());
    Shelf {
        watched: watched.map(|path| fs::read_to_string(path).unwrap().lines().count()).collect(),
        observations: fs::read_to_string(page.with_extension("jsonl")).unwrap(),
        page: fs::read_to_string(page).unwrap(),
        printed,
        test_files,
        no_harness,
    }
});

/// The lines of the check that passes.
fn agreeing() -> Vec<&'static str> {
    SHELF.observations.lines().filter(|line| line.contains("::agrees)")).collect()
}

/// Reports on a file, outside any cargo project.
fn report_from(contents: impl AsRef<[u8]>, more: &[&str]) -> (Ran, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("report.jsonl"), contents).unwrap();
    let mut command = scratch::command(MICA, folder.path());
    (Ran::of(command.args(["mica", "report", "--from", "report.jsonl"]).args(more)), folder)
}

fn page_in(folder: &TempDir) -> String {
    fs::read_to_string(folder.path().join("report.html")).unwrap()
}

#[test]
fn it_runs_the_test_and_opens_with_what_deserves_attention() {
    assert!(SHELF.printed.contains("in 2 checks: 1 failure"), "{}", SHELF.printed);
    let attention = SHELF.page.split_once("</section>").unwrap().0;
    let at = |part| attention.find(part).unwrap_or_else(|| panic!("{part} is not in {attention}"));
    assert!(at("<code>Shelf::label</code> differs") < at("<code>find</code> (always None"));
    for part in ["Depth", "Length", "Pairs of methods", "Sample programs", "put then take: ", "fn regression"]
    {
        assert!(SHELF.page.contains(part), "{part}");
    }
    assert!(attention.contains(">report_shelf::agrees</a>"), "a concern links to its test: {attention}");
    assert_eq!(SHELF.test_files, 1, "a report saves no failure");
    assert!(SHELF.no_harness.contains("ran no harness"), "{}", SHELF.no_harness);
}

#[test]
fn where_tyche_watches_a_run_replaces_the_last() {
    assert_eq!(SHELF.watched, [200]);
}

#[test]
fn the_figures_are_the_sums_of_the_lines() {
    let calls = |line: &&str| {
        let case: Value = serde_json::from_str(line).unwrap();
        let methods = case["metadata"]["mica"]["methods"].as_array().unwrap();
        methods.iter().filter_map(|method| method["calls"].as_u64()).sum::<u64>()
    };
    let (ran, folder) = report_from(agreeing().join("\n"), &[]);
    ran.passed().says("200 programs in 1 check: 0 failures");
    let tile = format!("<dt>Calls</dt><dd>{}</dd>", agreeing().iter().map(calls).sum::<u64>());
    assert!(page_in(&folder).replace(',', "").contains(&tile), "{tile}");
}

#[test]
fn a_damaged_line_is_skipped_and_named() {
    let good = agreeing()[0];
    let lines: [&[u8]; 9] = [
        good.as_bytes(),
        &good.as_bytes()[..good.len() / 2],
        b"",
        b"\xff\xfe",
        b"[1]",
        &good.replace("\"passed\"", "\"x\"").replace("\"gave_up\"", "\"x\"").into_bytes(),
        &good.replace("\"pairs\":", "\"pairs\":[[0,99]],\"was\":").into_bytes(),
        br#"{"type":"info","run_start":1,"property":"p","title":"t","content":"c"}"#,
        good.as_bytes(),
    ];
    let (ran, folder) = report_from(lines.join(&b'\n'), &[]);
    let ran = ran.passed().says("2 programs").says("report.jsonl: skipped line 2: it is cut short");
    assert_eq!(ran.text.matches("warning:").count(), 5, "{}", ran.text);
    ran.says("line 4: it is not UTF-8").says("line 5: ").says("line 6: unknown variant").says("line 7: ");
    assert!(page_in(&folder).contains("Skipped 5 damaged lines"));
}

#[test]
fn a_file_that_windows_has_saved_gives_the_same_page() {
    let page = |contents: Vec<u8>| page_in(&report_from(contents, &[]).1);
    let windows = format!("\u{feff}{}", SHELF.observations.replace('\n', "\r\n"));
    let plain = page(SHELF.observations.clone().into());
    assert!(page(windows.encode_utf16().flat_map(u16::to_le_bytes).collect()) == plain);
    assert!(page(windows.into()) == plain);
}

#[test]
fn only_the_latest_run_of_a_check_counts() {
    let mut older: Value = serde_json::from_str(agreeing()[0]).unwrap();
    older["run_start"] = 1.into();
    older["status"] = "failed".into();
    let (ran, folder) = report_from(format!("{}\n{older}", agreeing()[1]), &[]);
    ran.passed().says("1 program in 1 check: 0 failures");
    let page = page_in(&folder);
    assert!(page.contains("Only the latest of 2 runs"));
}

#[test]
fn it_refuses_to_report_nothing_or_to_overwrite_its_input() {
    let (ran, folder) = report_from("not JSON\n", &[]);
    ran.failed().says("skipped line 1").says("no observations in report.jsonl");
    assert!(!folder.path().join("report.html").exists());

    let (ran, folder) = report_from(agreeing()[0], &["--output", "./report.jsonl"]);
    ran.failed().says("would overwrite");
    assert_eq!(fs::read_to_string(folder.path().join("report.jsonl")).unwrap(), agreeing()[0]);
}

/// Chromium, which is `CHROMIUM` or on the path, kept off the network.
fn chromium(folder: &Path) -> Command {
    let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --allow-file-access-from-files";
    command
        .args(flags.split_whitespace())
        .arg(format!("--user-data-dir={}", folder.join("profile").display()));
    // Its sandbox refuses to start for root, who then owns the folder that this test made.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    command
}

#[test]
#[ignore = "it needs Chromium; .ci/run runs it"]
fn in_a_browser_values_stay_text_and_both_themes_are_readable() {
    // Values come from the real run. No Rust name looks like this one, but a file may hold anything.
    let name = "\"><img src=x> onmouseover='x' </style></title>";
    let quoted = Value::from(name).to_string();
    let observations = (SHELF.observations.replace("\"take\"", &quoted))
        .replace("\"Shelf\"", &quoted)
        .replace("S::new()", quoted.trim_matches('"'));
    let (ran, folder) = report_from(observations, &[]);
    assert!(!ran.passed().text.contains("warning"));
    let inspector = folder.path().join("inspect.html");
    fs::write(&inspector, include_str!("inspect.html")).unwrap();

    let dom = Ran::of(chromium(folder.path()).arg("--dump-dom").arg(&inspector)).passed();
    let facts =
        dom.stdout.split_once("<output>").and_then(|(_, rest)| rest.split_once("</output>")).unwrap().0;
    let facts: Vec<Value> =
        serde_json::from_str(facts).unwrap_or_else(|error| panic!("{error}: {}", dom.text));
    assert_eq!(facts.iter().map(|view| &view["dark"]).collect::<Vec<_>>(), [false, true, false]);
    for mut view in facts {
        assert!(view["text"].take().as_str().unwrap().contains(&format!("let mut a = {name};")));
        assert!(view["least_contrast"].as_f64().unwrap() >= 4.5, "{view}");
        let expected = serde_json::json!({
            "title": "report · Mica report",
            "first": "attention",
            "sides": [
                "\"</pre><img src=x onerror=alert(1)>&amp;<!--\"",
                "\"</script><script>document.title='run'</script>\"",
            ],
            "side_by_side": true, "active": 0, "broken_links": 0, "overflows": false,
        });
        for (fact, value) in expected.as_object().unwrap() {
            assert_eq!(&view[fact], value, "{fact}");
        }
    }
}
