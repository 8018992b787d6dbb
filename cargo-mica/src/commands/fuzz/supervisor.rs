//! Runs libFuzzer to its end, shows progress in place of its status lines, and handles Ctrl-C.

use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;
use std::process::{self, Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::log::Log;
use super::status_line::StatusLine;
use crate::terminal::console;
use crate::worker::ProgressMonitor;
use crate::worker::protocol::{EXIT_INTERRUPTED, PROGRESS_VARIABLE};

/// How long libFuzzer has to stop by itself, once it is asked to.
const GRACE: Duration = Duration::from_secs(3);
const POLL_INTERVAL: Duration = Duration::from_millis(100);
/// The most lines of libFuzzer's output that wait to be read.
const BUFFERED_LINES: usize = 256;
/// A shorter run may well miss a method by chance, so it gets no warning.
const RUNS_BEFORE_WARNING: u64 = 1000;
/// The shell's exit code for a process that Ctrl-C ended.
const EXIT_CTRL_C: i32 = 130;

/// Set by the handler of Ctrl-C and `kill`.
static STOP_REQUESTED: AtomicBool = AtomicBool::new(false);

/// A run of libFuzzer that has ended.
pub(super) struct FinishedRun {
    pub status: ExitStatus,
    /// Whether Ctrl-C or `kill` ended the run.
    pub interrupted: bool,
    /// The files that libFuzzer says it wrote.
    pub written: Vec<PathBuf>,
    /// Whether the target found a bug and left its report to cargo-mica.
    pub report_deferred: bool,
}

pub(super) struct Supervisor {
    log: Log,
    progress: ProgressMonitor,
    status_line: StatusLine,
    verbose: bool,
    /// When the fuzzing processes were asked to stop.
    stopping_since: Option<Instant>,
}

impl Supervisor {
    pub fn new(keep_going: bool, verbose: bool) -> Result<Self> {
        Ok(Self {
            log: Log::new(keep_going),
            progress: ProgressMonitor::new()?,
            status_line: StatusLine::new(),
            verbose,
            stopping_since: None,
        })
    }

    pub fn run(mut self, mut command: Command) -> Result<FinishedRun> {
        command.env(PROGRESS_VARIABLE, self.progress.folder());
        let (mut child, lines) = spawn_with_lines(command)?;
        ctrlc::set_handler(on_interrupt)?;
        loop {
            match lines.recv_timeout(POLL_INTERVAL) {
                Ok(line) => self.handle_line(&String::from_utf8_lossy(&line)),
                Err(RecvTimeoutError::Timeout) if child.try_wait()?.is_none() => {}
                Err(_) => break,
            }
            if STOP_REQUESTED.load(Relaxed) {
                self.stop(&mut child);
            }
            if self.status_line.is_due() {
                let text = self.progress_text();
                self.status_line.show(&text);
            }
        }
        let status = child.wait()?;
        self.print_summary();
        Ok(FinishedRun {
            status,
            interrupted: status.code() == Some(EXIT_INTERRUPTED) || STOP_REQUESTED.load(Relaxed),
            written: self.log.written,
            report_deferred: self.progress.report_deferred(),
        })
    }

    fn handle_line(&mut self, line: &str) {
        let is_news = self.log.read(line);
        if is_news || self.verbose {
            self.status_line.clear();
            console::note(line);
        }
    }

    /// Passes a request to stop on to libFuzzer. A terminal sends it Ctrl-C too, but `kill` reaches only this process.
    fn stop(&mut self, child: &mut Child) {
        match self.stopping_since {
            None => {
                self.progress.request_stop();
                self.stopping_since = Some(Instant::now());
            }
            Some(since) if since.elapsed() > GRACE => {
                let _ = child.kill();
            }
            Some(_) => {}
        }
    }

    fn progress_text(&mut self) -> String {
        self.progress.refresh();
        let seconds = self.status_line.elapsed().as_secs_f64();
        let runs = self.log.runs.max(self.progress.runs());
        let rate = runs as f64 / seconds;
        let edges = self.log.edges;
        let methods = self.progress.method_count();
        let reached = methods - self.progress.unreached_methods().len();
        let mut text = format!(
            "{seconds:.0}s: {runs} programs, {rate:.0}/s, coverage {edges} edges, {reached}/{methods} methods reached"
        );
        if let Some(failed_jobs) = self.log.failed_jobs {
            text += &format!(", {failed_jobs} failed");
        }
        text
    }

    fn print_summary(&mut self) {
        self.status_line.clear();
        console::status("Fuzzed", self.progress_text());
        let unreached = self.progress.unreached_methods();
        if !unreached.is_empty() && self.log.runs >= RUNS_BEFORE_WARNING {
            console::warning(format!("these never returned: {}", unreached.join(", ")));
        }
    }
}

/// The first Ctrl-C or `kill` ends the fuzzing. A second one ends whatever follows it.
fn on_interrupt() {
    if STOP_REQUESTED.swap(true, Relaxed) {
        process::exit(EXIT_CTRL_C);
    }
}

/// Starts `command`, and returns the child and the lines of both its outputs.
///
/// The command is consumed because it holds the writing end of the pipe, and would keep the pipe open for ever.
fn spawn_with_lines(mut command: Command) -> Result<(Child, Receiver<Vec<u8>>)> {
    let (reader, writer) = io::pipe()?;
    command.stdout(writer.try_clone()?).stderr(writer);
    let child = command.spawn().context("cannot run the fuzz target")?;
    let (sender, lines) = mpsc::sync_channel(BUFFERED_LINES);
    thread::spawn(move || {
        for line in BufReader::new(reader).split(b'\n').map_while(Result::ok) {
            if sender.send(line).is_err() {
                break;
            }
        }
    });
    Ok((child, lines))
}
