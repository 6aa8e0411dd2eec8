//! A throwaway Cargo package.

use crate::Result;
use crate::agreement::require;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// A package in a temporary folder, which goes when this is dropped.
pub struct Package {
    folder: TempDir,
}

impl Package {
    /// `tables` is the manifest after `[package]`. Each source is a name in `src`, and the path
    /// in the repository to copy it from.
    pub fn new(name: &str, tables: &str, sources: &[(&str, &str)]) -> Result<Self> {
        let package = Self { folder: TempDir::with_prefix("ll1-benches-")? };
        let manifest = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n{tables}\n");
        fs::write(package.path("Cargo.toml"), manifest)?;
        // Pins the versions to those that the benchmark itself has already downloaded.
        fs::copy(in_repository("benches/Cargo.lock"), package.path("Cargo.lock"))?;
        fs::create_dir(package.path("src"))?;
        for (name, original) in sources {
            fs::copy(in_repository(original), package.path("src").join(name))
                .map_err(|error| format!("{original}: {error}"))?;
        }
        Ok(package)
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.folder.path().join(relative)
    }

    /// The wall time of a debug build.
    pub fn build(&self) -> Result<Duration> {
        let start = Instant::now();
        self.cargo(&["build"])?;
        Ok(start.elapsed())
    }

    pub fn clean(&self) -> Result<()> {
        self.cargo(&["clean"]).map(drop)
    }

    /// How many crates a build compiles, besides this one.
    pub fn dependency_count(&self) -> Result<usize> {
        let tree = self.cargo(&["tree", "--edges=no-dev", "--prefix=none", "--no-dedupe"])?;
        Ok(tree.lines().skip(1).collect::<BTreeSet<_>>().len())
    }

    fn cargo(&self, arguments: &[&str]) -> Result<String> {
        let output = Command::new(env!("CARGO"))
            .args(arguments)
            .arg("--offline")
            .current_dir(self.folder.path())
            // A shared target folder or a compiler cache would make a clean build a warm one.
            .env("CARGO_TARGET_DIR", self.path("target"))
            .env("CARGO_BUILD_BUILD_DIR", self.path("target"))
            .env("RUSTC_WRAPPER", "")
            .output()?;
        require(output.status.success(), || {
            format!("cargo {} failed:\n{}", arguments[0], String::from_utf8_lossy(&output.stderr))
        })?;
        Ok(String::from_utf8(output.stdout)?)
    }
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}
