//! Generates parsers from a build script.

mod error;
mod files;

pub use error::BuildError;

use crate::text::{Generated, generate_with_warnings};
use error::Fault;
use ll1_model::encoding::decode;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Writes the parser for one grammar to `$OUT_DIR`: `src/calc.ll1` gives `calc.rs`.
///
/// This is `Builder::new().file(path).run()`.
///
/// # Errors
///
/// If the grammar has errors, or a file cannot be read or written.
pub fn build(path: impl AsRef<Path>) -> Result<(), BuildError> {
    Builder::new().file(path).run()
}

/// Writes the parsers for several grammars, each to a file named after its grammar.
///
/// ```no_run
/// ll1_codegen::Builder::new().folder("grammars").file("src/calc.ll1").run()?;
/// # Ok::<(), ll1_codegen::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `run` is called"]
pub struct Builder {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    denies_warnings: bool,
}

impl Builder {
    /// A builder with no grammars, which writes to `$OUT_DIR`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar. In a build script, a relative path starts at the crate's manifest.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds every `.ll1` file in a folder and the folders below it, hidden ones aside.
    pub fn folder(mut self, path: impl AsRef<Path>) -> Self {
        self.folders.push(path.as_ref().to_owned());
        self
    }

    /// Writes to this folder, which is created if need be, rather than to `$OUT_DIR`.
    pub fn out_dir(mut self, path: impl AsRef<Path>) -> Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Fails on a grammar that has warnings, rather than passing them on to Cargo.
    pub fn deny_warnings(mut self) -> Self {
        self.denies_warnings = true;
        self
    }

    /// Generates every parser, and tells Cargo which paths to watch and what warnings to show.
    ///
    /// A file is written whole or not at all, and not touched if it would not change. If a grammar
    /// fails, its parser from an earlier run is removed, and the other grammars are still built.
    ///
    /// # Errors
    ///
    /// The faults of all the grammars and files together.
    pub fn run(self) -> Result<(), BuildError> {
        for path in self.files.iter().chain(&self.folders) {
            println!("cargo:rerun-if-changed={}", path.display());
        }
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let Some(out_dir) = out_dir else { return BuildError::check(vec![Fault::NoOutDir]) };
        let mut faults = Vec::new();
        for (output, grammars) in self.grammars_by_output(&out_dir, &mut faults) {
            let outcome = match grammars.as_slice() {
                [grammar] => self.generate(grammar).and_then(|code| files::write(&output, &code)),
                _ => Err(Fault::SameOutput { grammars, output: output.clone() }),
            };
            if let Err(fault) = outcome {
                faults.push(fault);
                faults.extend(files::remove_generated(&output).err());
            }
        }
        BuildError::check(faults)
    }

    fn grammars_by_output(
        &self,
        out_dir: &Path,
        faults: &mut Vec<Fault>,
    ) -> BTreeMap<PathBuf, Vec<PathBuf>> {
        let mut grammars = self.files.clone();
        for folder in &self.folders {
            match files::grammars_in(folder) {
                Ok(found) if found.is_empty() => faults.push(Fault::EmptyFolder(folder.clone())),
                Ok(found) => grammars.extend(found),
                Err(fault) => faults.push(fault),
            }
        }
        if self.files.is_empty() && self.folders.is_empty() {
            faults.push(Fault::NoGrammars);
        }
        let mut by_output = BTreeMap::<_, Vec<PathBuf>>::new();
        for grammar in grammars {
            let mut name = grammar.file_stem().unwrap_or_default().to_owned();
            name.push(".rs");
            let sources = by_output.entry(out_dir.join(name)).or_default();
            if !sources.iter().any(|other| files::is_same(other, &grammar)) {
                sources.push(grammar);
            }
        }
        by_output
    }

    fn generate(&self, path: &Path) -> Result<String, Fault> {
        let bytes = fs::read(path).map_err(Fault::io("read", path))?;
        let source = decode(&bytes).map_err(|error| Fault::Encoding(path.to_owned(), error))?;
        let name = path.display().to_string();
        let Generated { code, warnings } = generate_with_warnings(&source)
            .map_err(|errors| Fault::Grammar(errors.with_file_name(&name)))?;
        let warnings = warnings.with_file_name(name);
        if self.denies_warnings && !warnings.is_empty() {
            return Err(Fault::Grammar(warnings));
        }
        for line in warnings.to_string().lines() {
            println!("cargo:warning={line}");
        }
        Ok(code)
    }
}
