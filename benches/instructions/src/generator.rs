//! The two builds of the `ll1` command whose parsers are compared.

use crate::process::output_of;
use crate::{Result, cache, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub enum Baseline {
    Revision(String),
    Command(PathBuf),
}

pub struct Generator {
    /// What to call it in the report.
    pub name: String,
    /// Where its parsers are built.
    pub folder: PathBuf,
    command: PathBuf,
}

impl Generator {
    pub fn working_tree() -> Result<Self> {
        let command = build_command(repository())?;
        Ok(Self { name: "the working tree".to_owned(), folder: cache().join("current"), command })
    }

    pub fn baseline(baseline: &Baseline) -> Result<Self> {
        match baseline {
            Baseline::Revision(revision) => Self::of_revision(revision),
            Baseline::Command(path) => Ok(Self {
                name: format!("`{}`", path.display()),
                folder: cache().join("command"),
                command: path.clone(),
            }),
        }
    }

    fn of_revision(revision: &str) -> Result<Self> {
        let git = |arguments: &[&str]| {
            output_of(Command::new("git").current_dir(repository()).args(arguments))
        };
        let commit = format!("{revision}^{{commit}}");
        let hash = git(&["rev-parse", "--verify", "--end-of-options", &commit])?;
        let (hash, folder) = (hash.trim(), cache().join(hash.trim()));
        let command = folder.join("ll1").with_extension(env::consts::EXE_EXTENSION);
        if !command.exists() {
            let checkout = folder.join("checkout");
            let archive = checkout.join("sources.tar");
            fs::create_dir_all(&checkout)?;
            git(&["archive", "--output", &archive.to_string_lossy(), hash])?;
            output_of(Command::new("tar").current_dir(&checkout).arg("-xf").arg(archive))?;
            fs::rename(build_command(&checkout)?, &command)?;
            fs::remove_dir_all(checkout)?;
        }
        Ok(Self { name: format!("commit {}", &hash[..7]), folder, command })
    }

    /// The parser for the grammar in this file.
    pub fn generate(&self, grammar: &Path) -> Result<String> {
        output_of(Command::new(&self.command).arg("generate").arg(grammar))
    }
}

/// A debug build gives the same parsers as an optimised one, and is ready sooner.
fn build_command(checkout: &Path) -> Result<PathBuf> {
    eprintln!("building the ll1 command in {}", checkout.canonicalize()?.display());
    let target = checkout.join("target");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(checkout).args(["build", "--quiet", "--package", "ll1-cli", "--target-dir"]);
    output_of(cargo.arg(&target))?;
    Ok(target.join("debug/ll1").with_extension(env::consts::EXE_EXTENSION))
}
