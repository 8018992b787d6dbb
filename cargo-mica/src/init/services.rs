//! The files that let a service fuzz the project.

use std::path::Path;

use anyhow::Result;

use super::{Writer, needs};
use crate::console::quoted;
use crate::files;
use crate::fuzz_crate::FuzzCrate;
use crate::project::Project;

#[derive(clap::Args)]
pub struct Wanted {
    /// Also write a GitHub Actions job that fuzzes NAME each night
    #[arg(long)]
    github_actions: bool,
    /// Also write .clusterfuzzlite/, which builds every target with its seed corpus, and a job for pull requests
    #[arg(long)]
    clusterfuzzlite: bool,
    /// Also write fuzz/oss-fuzz/, to be copied to projects/ in the OSS-Fuzz repository
    #[arg(long)]
    oss_fuzz: bool,
}

/// `template` with each `@key@` replaced. What is put in is never searched again.
fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut parts = template.split('@');
    let mut text = parts.next().unwrap_or_default().to_owned();
    while let Some(part) = parts.next() {
        match values.iter().find(|(key, _)| *key == part) {
            Some((_, value)) => text.extend([value, parts.next().unwrap_or_default()]),
            None => text.extend(["@", part]),
        }
    }
    text
}

/// A JSON string is a YAML string too.
fn yaml(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Installs the cargo-mica that goes with the project's mica-fuzz.
fn install_command(project: &Project) -> String {
    let options = match needs::mica(project) {
        Some(mica) => match (needs::git_keys(mica), &mica.path) {
            (Some(git), _) => git,
            (None, Some(path)) => {
                let beside = path.with_file_name("cargo-mica");
                vec![("path".to_owned(), files::relative(beside.as_std_path(), project.root()))]
            }
            (None, None) => vec![("version".to_owned(), mica.req.to_string())],
        },
        None => Vec::new(),
    };
    let options = options.iter().map(|(key, text)| format!(" --{key} {}", quoted(text)));
    format!("cargo install --locked cargo-mica{}", options.collect::<String>())
}

pub fn write(wanted: &Wanted, project: &Project, fuzz: &FuzzCrate, writer: &mut Writer) -> Result<()> {
    let workspace = project.workspace.workspace_root.as_std_path();
    let repository = workspace.ancestors().find(|folder| folder.join(".git").exists()).unwrap_or(workspace);
    let package = files::relative(fuzz.folder.parent().unwrap_or(repository), repository);
    if wanted.github_actions {
        let within = |path: &Path| yaml(&files::relative(path, repository));
        let values = [
            ("name", project.name.as_str()),
            ("folder", &yaml(&package)),
            ("install", &yaml(&install_command(project))),
            ("corpus", &within(&fuzz.working_corpus())),
            ("artifacts", &within(&fuzz.artifacts())),
        ];
        let path = repository.join(format!(".github/workflows/mica-{}.yml", project.name));
        writer.create(&path, fill(include_str!("templates/workflow.yml.in"), &values))?;
    }
    if wanted.clusterfuzzlite {
        let path = repository.join(".github/workflows/cflite_pr.yml");
        writer.create(&path, include_str!("templates/cflite_pr.yml.in"))?;
    }
    let name = project.package.name.as_str();
    let script =
        fill(include_str!("templates/build.sh.in"), &[("project", name), ("folder", &quoted(&package))]);
    let mut folder = |folder: &Path, about: &str, dockerfile: &str| -> Result<()> {
        writer.create(&folder.join("project.yaml"), about)?;
        writer.create(&folder.join("Dockerfile"), dockerfile)?;
        if writer.create(&folder.join("build.sh"), &script)? {
            #[cfg(unix)]
            std::fs::set_permissions(
                folder.join("build.sh"),
                std::os::unix::fs::PermissionsExt::from_mode(0o755),
            )?;
        }
        Ok(())
    };
    let dockerfile = |fetch: &str, script: &str| {
        fill(
            include_str!("templates/Dockerfile.in"),
            &[("project", name), ("fetch", fetch), ("script", script)],
        )
    };
    if wanted.clusterfuzzlite {
        folder(
            &repository.join(".clusterfuzzlite"),
            "language: rust\n",
            &dockerfile("COPY .", ".clusterfuzzlite/build.sh"),
        )?;
    }
    if wanted.oss_fuzz {
        let address =
            project.package.repository.as_deref().filter(|address| !address.contains(char::is_control));
        let address = address.unwrap_or("REPOSITORY_URL");
        let about = fill(include_str!("templates/project.yaml.in"), &[("address", &yaml(address))]);
        let clone = format!("RUN git clone --depth 1 {}", quoted(address));
        folder(&fuzz.folder.join("oss-fuzz"), &about, &dockerfile(&clone, "build.sh"))?;
        crate::console::note(
            "OSS-Fuzz needs a contact and the repository's address: fill in fuzz/oss-fuzz/ where they are missing.",
        );
    }
    Ok(())
}
