//! The cargo-fuzz crate of a project: where things are in it, and how its target is built.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use cargo_metadata::semver::Version;
use toml_edit::{DocumentMut, Item, Table};

use crate::name::Name;
use crate::project::{self, Project};
use crate::{console, files};

/// The first whose `fuzz_target!` takes `init:`.
pub const LIBFUZZER_SYS: Version = Version::new(0, 4, 9);

/// How the target is built.
#[derive(clap::Args, Default)]
pub struct Build {
    /// cargo-fuzz's sanitizer [default: address where the toolchain has it, else none]
    #[arg(short, long, value_parser = ["address", "leak", "memory", "thread", "none"])]
    pub sanitizer: Option<String>,
}

pub struct FuzzCrate {
    pub folder: PathBuf,
    name: Name,
}

fn parse(text: &str) -> Option<DocumentMut> {
    text.trim_start_matches('\u{feff}').parse().ok()
}

fn manifest_in(folder: &Path) -> Option<DocumentMut> {
    parse(&fs::read_to_string(folder.join("Cargo.toml")).ok()?)
}

pub fn is_fuzz_manifest(text: &str) -> bool {
    parse(text).is_some_and(|manifest| {
        let flag = ["package", "metadata", "cargo-fuzz"].into_iter().try_fold(manifest.as_item(), Item::get);
        flag.and_then(Item::as_bool) == Some(true)
    })
}

/// The `[[bin]]` called `name`.
pub fn bin<'a>(manifest: &'a DocumentMut, name: &Name) -> Option<&'a Table> {
    let mut bins = manifest.get("bin")?.as_array_of_tables()?.iter();
    bins.find(|bin| bin.get("name").and_then(Item::as_str) == Some(name.as_str()))
}

/// Whether the crate in `folder` has the target `name`.
pub fn declares(folder: &Path, name: &Name) -> bool {
    manifest_in(folder).is_some_and(|manifest| bin(&manifest, name).is_some())
}

pub fn depends_on(folder: &Path, package: &str) -> bool {
    manifest_in(folder)
        .is_some_and(|manifest| manifest.get("dependencies").is_some_and(|all| all.get(package).is_some()))
}

impl FuzzCrate {
    /// The package's fuzz/, unless only the workspace's has the target. It may not exist yet.
    pub fn of(project: &Project) -> Self {
        let (own, shared) =
            (project.root().join("fuzz"), project.workspace.workspace_root.as_std_path().join("fuzz"));
        let in_shared = !declares(&own, &project.name) && declares(&shared, &project.name);
        let folder = if in_shared && depends_on(&shared, &project.package.name) { shared } else { own };
        Self { folder, name: project.name.clone() }
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join("Cargo.toml")
    }

    /// The source of the target, if the manifest has one.
    pub fn source(&self) -> Option<PathBuf> {
        let manifest = manifest_in(&self.folder)?;
        let path = bin(&manifest, &self.name)?.get("path").and_then(Item::as_str);
        Some(self.folder.join(path.map_or(format!("src/bin/{}.rs", self.name), String::from)))
    }

    /// Whether there is a target that names its own types, and does not take them from a test file.
    pub fn is_hand_written(&self) -> bool {
        let text = self.source().and_then(|source| fs::read_to_string(source).ok());
        text.is_some_and(|text| !text.split_whitespace().collect::<String>().contains("(tests=\""))
    }

    /// Where libFuzzer puts failing inputs.
    pub fn artifacts(&self) -> PathBuf {
        self.folder.join("artifacts").join(self.name.as_str())
    }

    /// Where it puts the inputs that reached something new.
    pub fn working_corpus(&self) -> PathBuf {
        self.folder.join("corpus").join(self.name.as_str())
    }

    /// corpus/NAME, the small one that is committed.
    pub fn corpus(&self) -> PathBuf {
        self.folder.with_file_name("corpus").join(self.name.as_str())
    }

    /// Whether the lock file holds a libfuzzer-sys from before [`LIBFUZZER_SYS`].
    fn has_old_libfuzzer(&self) -> bool {
        let locked = || {
            let lock = parse(&fs::read_to_string(self.folder.join("Cargo.lock")).ok()?)?;
            let mut packages = lock.get("package")?.as_array_of_tables()?.iter();
            let package = packages
                .find(|package| package.get("name").and_then(Item::as_str) == Some("libfuzzer-sys"))?;
            Version::parse(package.get("version")?.as_str()?).ok()
        };
        locked().is_some_and(|version| version < LIBFUZZER_SYS)
    }

    /// Builds the target with cargo-fuzz.
    pub fn build(&self, build: &Build) -> Result<Binary> {
        let name = &self.name;
        ensure!(
            self.source().is_some(),
            "there is no fuzz target `{name}`; `cargo mica init {name}` makes one"
        );
        let installed = project::cargo().args(["fuzz", "--version"]).output();
        if !installed.is_ok_and(|output| output.status.success()) {
            bail!(
                "cargo-fuzz is not installed. It needs a C++ compiler. To get it:\n\n    cargo install --locked cargo-fuzz"
            );
        }
        let package = self.folder.parent().context("fuzz/ is in a folder")?;
        let toolchain = Toolchain::in_folder(package)?;
        let sanitizer =
            build.sanitizer.as_deref().unwrap_or(if toolchain.has_asan { "address" } else { "none" });
        let mut command = project::cargo();
        command.current_dir(package).args([
            "fuzz",
            "build",
            "--sanitizer",
            sanitizer,
            "--target",
            &toolchain.host,
        ]);
        // At the root of a virtual workspace cargo-fuzz needs to be told.
        command.args(["--fuzz-dir", "fuzz", name.as_str()]).stdout(Stdio::from(std::io::stderr()));
        // These would replace cargo-fuzz's flags, and the instrumentation would vanish without a word.
        if let Ok(flags) = env::var("CARGO_ENCODED_RUSTFLAGS") {
            command.env_remove("CARGO_ENCODED_RUSTFLAGS").env("RUSTFLAGS", flags.replace('\x1f', " "));
        }
        console::running(&command);
        if !command.status().context("cannot run cargo-fuzz")?.success() {
            let hint = if sanitizer != "none" && !toolchain.has_asan {
                "Sanitizers need a nightly toolchain; `--sanitizer none` works on stable".to_owned()
            } else if self.has_old_libfuzzer() {
                format!(
                    "It needs libfuzzer-sys {LIBFUZZER_SYS} or later: update that in {}",
                    files::shown(&self.folder)
                )
            } else {
                format!("If tests/{name}.rs has a new dependency, run `cargo mica init {name}` again")
            };
            bail!("the fuzz target did not build. {hint}");
        }
        let mut metadata = cargo_metadata::MetadataCommand::new();
        let target =
            metadata.current_dir(package).manifest_path(self.manifest()).no_deps().exec()?.target_directory;
        let path = target
            .as_std_path()
            .join(&toolchain.host)
            .join("release")
            .join(format!("{name}{}", env::consts::EXE_SUFFIX));
        ensure!(path.is_file(), "cargo-fuzz did not leave its binary at {}", files::shown(&path));
        Ok(Binary { path })
    }
}

/// A built target: an ordinary libFuzzer program.
#[derive(Clone)]
pub struct Binary {
    pub path: PathBuf,
}

impl Binary {
    /// A command that runs it as `cargo fuzz run` does.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        for (name, ours) in
            [("ASAN_OPTIONS", "detect_odr_violation=0"), ("TSAN_OPTIONS", "report_signal_unsafe=0")]
        {
            command.env(name, format!("{ours}:{}", env::var(name).unwrap_or_default()));
        }
        command.stdin(Stdio::null());
        // To fork or merge, libFuzzer hands its own name to a shell, unquoted.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, console::quoted(&self.path.to_string_lossy()));
        command
    }
}

struct Toolchain {
    host: String,
    has_asan: bool,
}

impl Toolchain {
    fn in_folder(folder: &Path) -> Result<Self> {
        let rustc = |arguments: &[&str]| -> Result<String> {
            let mut command = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
            let output = command.current_dir(folder).args(arguments).output().context("cannot run rustc")?;
            Ok(if output.status.success() {
                String::from_utf8_lossy(&output.stdout).into_owned()
            } else {
                String::new()
            })
        };
        let version = rustc(&["-vV"])?;
        let host = version
            .lines()
            .find_map(|line| line.strip_prefix("host: "))
            .context("`rustc -vV` names no host")?;
        // Only a compiler that takes the flag answers, and not each one comes with the runtime.
        let libraries = rustc(&["-Zsanitizer=address", "--print", "target-libdir"])?;
        let mut libraries = fs::read_dir(libraries.trim()).into_iter().flatten().flatten();
        let has_asan = libraries.any(|library| library.file_name().to_string_lossy().contains("asan"));
        Ok(Self { host: host.to_owned(), has_asan })
    }
}
