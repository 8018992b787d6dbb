//! `cargo mica fuzz`.

mod listing;
mod progress;

use std::ffi::OsString;
use std::io::{BufRead, BufReader};
use std::num::NonZeroU16;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, bail};

use self::progress::Progress;
use crate::figures::counted;
use crate::fuzz_crate::{Binary, Build, FuzzCrate};
use crate::project::{Project, Selection};
use crate::{Verdict, console, files, inputs};

/// libFuzzer's exit code after Ctrl-C or `kill`.
const INTERRUPTED: i32 = 72;
/// What a target prints in place of its report, for a panic whose line it cannot know.
const LEFT_TO_THE_TEST: &str = "mica: found a panic in the test file; the test will give its line";
/// How long libFuzzer has to stop by itself, once it is asked to.
const GRACE: Duration = Duration::from_secs(3);

static STOPPED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
#[command(after_help = "Examples:
  cargo mica fuzz sets -- -max_total_time=60
  cargo mica fuzz sets --jobs 8 --keep-going -- -max_total_time=600 -timeout=30")]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
    /// Fuzz on this many cores, in libFuzzer's fork mode
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroU16>,
    /// Go on after a fault until time is up or Ctrl-C, and then list the distinct faults
    #[arg(short, long)]
    keep_going: bool,
    #[command(flatten)]
    build: Build,
    /// Print one line of JSON for each fault
    #[arg(long)]
    json: bool,
    /// Show all that libFuzzer prints
    #[arg(short, long)]
    verbose: bool,
    /// Flags for libFuzzer. They override ours, such as -timeout=10
    #[arg(last = true, value_name = "LIBFUZZER FLAGS")]
    flags: Vec<OsString>,
}

pub fn run(args: Args) -> Result<Verdict> {
    if let Some(flag) = args.flags.iter().find(|flag| flag.as_encoded_bytes().starts_with(b"--")) {
        bail!(
            "libFuzzer would ignore {}: its flags have one dash, and ours go before the `--`",
            flag.display()
        );
    }
    let project = Project::find(&args.selection)?;
    let fuzz = FuzzCrate::of(&project);
    let binary = fuzz.build(&args.build)?;
    let mut command = command(&fuzz, &binary, &args)?;
    console::running(&command);
    let earlier = stamped(&fuzz.artifacts());
    let Ending { status, written: mut findings, unreported } = supervise(&mut command, &args)?;
    // In fork mode libFuzzer does not always say what it wrote.
    findings.extend(
        stamped(&fuzz.artifacts()).into_iter().filter(|file| !earlier.contains(file)).map(|(path, _)| path),
    );
    findings = findings.iter().filter(|path| inputs::is_finding(path)).flat_map(fs::canonicalize).collect();
    findings.sort();
    findings.dedup();

    let name = project.argument();
    if findings.is_empty() {
        if !status.success() && status.code() != Some(INTERRUPTED) && !STOPPED.load(Relaxed) {
            bail!(
                "the fuzz target ended with {status}, and left no input; --verbose shows all that it printed"
            );
        }
        console::next(
            "No fault was found. To have `cargo test` replay what was reached",
            format!("cargo mica corpus {name} --merge"),
        );
        return Ok(Verdict::Clean);
    }
    // In fork mode an input from the corpus can fail with no report, and libFuzzer goes on.
    if args.json || args.keep_going || unreported || status.success() {
        listing::print(&project, &fuzz, binary, &findings, args.json)?;
    }
    findings.iter().take(10).for_each(|path| console::status("Saved", files::shown(path)));
    if findings.len() > 10 {
        console::status("Saved", counted(findings.len() - 10, "more input"));
    }
    let artifacts = fs::canonicalize(fuzz.artifacts())?;
    let elsewhere = console::arguments(findings.iter().filter(|path| !path.starts_with(&artifacts)));
    console::next("To make a test", format!("cargo mica regress {name}{elsewhere}"));
    Ok(Verdict::Found)
}

/// The files in `folder`, each with the time of its last change. A fault that is found again rewrites its file.
fn stamped(folder: &Path) -> Vec<(PathBuf, Option<std::time::SystemTime>)> {
    let stamp = |path: PathBuf| {
        let time = fs::metadata(&path).and_then(|about| about.modified()).ok();
        (path, time)
    };
    files::below(folder).into_iter().map(stamp).collect()
}

/// The seconds that one program may take.
fn timeout() -> Result<u32> {
    match env::var("MICA_TIMEOUT").unwrap_or_default().trim() {
        "" => Ok(10),
        text => text
            .parse()
            .with_context(|| format!("MICA_TIMEOUT is {text:?}, which is not a whole number of seconds")),
    }
}

fn command(fuzz: &FuzzCrate, binary: &Binary, args: &Args) -> Result<Command> {
    // libFuzzer passes these through a shell in fork mode, so the folders above this one are kept out of them.
    let here = env::current_dir()?;
    let near = |path: &Path| files::relative(path, &here);
    for folder in [fuzz.artifacts(), fuzz.working_corpus()] {
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", files::shown(&folder)))?;
    }
    let mut command = binary.command();
    command.arg(format!("-artifact_prefix={}/", near(&fuzz.artifacts())));
    command.arg(format!("-timeout={}", timeout()?));
    let jobs = args.jobs.map_or(1, NonZeroU16::get);
    let given =
        |start: &str| args.flags.iter().any(|flag| flag.as_encoded_bytes().starts_with(start.as_bytes()));
    let forks = jobs > 1 || args.keep_going || given("-fork=");
    if forks {
        if console::quoted(&near(&fuzz.artifacts())).starts_with('\'') {
            bail!(
                "libFuzzer's fork mode cannot take the path {}: run this in the package's own folder",
                near(&fuzz.artifacts())
            );
        }
        // By default it would pass over time-outs and memory stops in silence. Now they count as crashes.
        command.arg(format!("-fork={jobs}")).args(["-ignore_timeouts=0", "-ignore_ooms=0"]);
        command.args(args.keep_going.then_some("-ignore_crashes=1"));
    }
    // libFuzzer writes to the first folder only.
    command.arg(near(&fuzz.working_corpus()));
    command.args(Some(fuzz.corpus()).filter(|corpus| corpus.is_dir()).map(|corpus| near(&corpus)));
    let is_seed = |flag: &&OsString| forks && flag.as_encoded_bytes().starts_with(b"-seed=");
    if args.flags.iter().any(|flag| is_seed(&flag)) {
        console::warning("-seed is left out: in fork mode it would make every job try the same programs");
    }
    command.args(args.flags.iter().filter(|flag| !is_seed(flag)));
    Ok(command)
}

/// How libFuzzer ended.
struct Ending {
    status: ExitStatus,
    /// The files that it says it wrote.
    written: Vec<PathBuf>,
    /// Whether the target left a report to us.
    unreported: bool,
}

/// Runs libFuzzer to its end, with progress in place of its status lines.
fn supervise(command: &mut Command, args: &Args) -> Result<Ending> {
    let mut progress = Progress::new(args.keep_going)?;
    let (reader, writer) = std::io::pipe()?;
    command.env("MICA_PROGRESS", progress.folder()).stdout(writer.try_clone()?).stderr(writer);
    let mut child = command.spawn().context("cannot run the fuzz target")?;
    // The command holds our copies of the pipe, which would keep it open for ever.
    command.stdout(Stdio::null()).stderr(Stdio::null());
    // The first Ctrl-C or `kill` ends the fuzzing, and a second one whatever follows it.
    ctrlc::set_handler(|| {
        if STOPPED.swap(true, Relaxed) {
            std::process::exit(130);
        }
    })?;
    let (sender, lines) = mpsc::sync_channel(256);
    thread::spawn(move || {
        BufReader::new(reader).split(b'\n').map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let (mut written, mut unreported, mut asked) = (Vec::new(), false, None);
    loop {
        match lines.recv_timeout(Duration::from_millis(100)) {
            Ok(line) => {
                let line = String::from_utf8_lossy(&line);
                written.extend(
                    line.split_once("Test unit written to ").map(|(_, path)| PathBuf::from(path.trim())),
                );
                unreported |= line == LEFT_TO_THE_TEST;
                if !progress.absorb(&line) || args.verbose {
                    progress.clear();
                    console::note(line);
                }
            }
            Err(RecvTimeoutError::Timeout) if child.try_wait()?.is_none() => {}
            Err(_) => break,
        }
        // A terminal sends Ctrl-C to libFuzzer too, but `kill` reaches only us.
        if STOPPED.load(Relaxed) {
            let asked = asked.get_or_insert_with(|| {
                progress.dismiss();
                Instant::now()
            });
            if asked.elapsed() > GRACE {
                let _ = child.kill();
            }
        }
        progress.show();
    }
    let status = child.wait()?;
    progress.finish();
    Ok(Ending { status, written, unreported })
}
