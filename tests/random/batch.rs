//! Compiles many generated parsers into one program, and puts inputs to it.

use crate::grammar::Grammar;
use crate::oracle::bindings::Bindings;
use crate::oracle::bnf::Bnf;
use crate::run::{FIELD_END, RECORD_END};
use crate::source::{Header, kind_name, source};
use std::fmt::Write;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

const LINTS: &str = "\
//! Random parsers.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, rust_2018_idioms, clippy::pedantic)]

#[macro_use]
#[allow(dead_code, unused_macros, clippy::pedantic)]
mod run;
";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Plain,
    Recovering,
    Tree,
}

/// What an entry point made of an input. Each field is empty if there is no such thing.
#[derive(Debug, Default, PartialEq)]
pub struct Answer {
    pub value: String,
    pub first_error: String,
    pub log: String,
}

pub struct Batch {
    folder: PathBuf,
    items: String,
    modules: usize,
    entry_points: Vec<String>,
}

impl Batch {
    pub fn new(name: &str) -> Self {
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("random").join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("run.rs"), include_str!("run.rs")).unwrap();
        Self { folder, items: String::new(), modules: 0, entry_points: Vec::new() }
    }

    pub fn add_parser(&mut self, header: Header, grammars: &[Grammar]) {
        let source = &source(header, grammars);
        self.modules += 1;
        let module = format!("p{}", self.modules);
        let code = ll1_codegen::generate(source)
            .unwrap_or_else(|errors| panic!("accepted one by one, but not together:\n{errors}"));
        fs::write(self.folder.join(format!("{module}.ll1")), source).unwrap();
        fs::write(self.folder.join(format!("{module}.rs")), code).unwrap();
        writeln!(self.items, "/// A parser.\npub mod {module};").unwrap();
        if header.builds_tree {
            let views: String = grammars.iter().enumerate().map(|it| views(header, it)).collect();
            writeln!(self.items, "outline!(outline_{module}, {module}, {views});").unwrap();
        }
    }

    /// The number of an entry point of the last parser.
    pub fn add_entry_point(&mut self, rule: &str, route: Route) -> usize {
        let module = format!("p{}", self.modules);
        self.entry_points.push(match route {
            Route::Plain => format!("plain!({module}::parse_{rule})"),
            Route::Recovering => format!("recovering!({module}::parse_{rule}_recovering)"),
            Route::Tree => format!("tree!({module}::parse_{rule}_tree, outline_{module})"),
        });
        self.entry_points.len() - 1
    }

    /// Where to look when an entry point goes wrong.
    pub fn describe(&self, entry_point: usize) -> String {
        format!("{} in {}", self.entry_points[entry_point], self.folder.display())
    }

    pub fn compile(&self, edition: &str) {
        let (items, entry_points) = (&self.items, self.entry_points.join(",\n    "));
        let main = format!(
            "{LINTS}\n{items}\nstatic ENTRY_POINTS: &[run::EntryPoint] = &[\n    {entry_points}\n];\n\n\
             fn main() {{\n    run::serve(ENTRY_POINTS);\n}}\n"
        );
        fs::write(self.folder.join("main.rs"), main).unwrap();
        let compiler = std::env::var_os("LL1_RANDOM_RUSTC").unwrap_or("rustc".into());
        let output = Command::new(compiler)
            .current_dir(&self.folder)
            .args(["main.rs", "--edition", edition, "-Ccodegen-units=1"])
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "in {}:\n{errors}", self.folder.display());
    }

    pub fn ask(&self, requests: &[(usize, &str)]) -> Vec<Answer> {
        let (path, mut text) = (self.folder.join("requests"), String::new());
        for (entry_point, input) in requests {
            write!(text, "{entry_point}{FIELD_END}{input}{RECORD_END}").unwrap();
        }
        fs::write(&path, text).unwrap();
        let mut program = Command::new(self.folder.join("main"));
        let output = program.stdin(File::open(path).unwrap()).output().unwrap();
        let read = |record: &str| {
            let mut fields = record.split(FIELD_END).map(str::to_owned);
            let [value, first_error, log] = std::array::from_fn(|_| fields.next().unwrap());
            Answer { value, first_error, log }
        };
        let answers: Vec<_> = String::from_utf8_lossy(&output.stdout)
            .split_terminator(RECORD_END)
            .map(read)
            .collect();
        if let Some((entry_point, input)) = requests.get(answers.len()) {
            let (place, errors) = (self.describe(*entry_point), output.stderr.escape_ascii());
            panic!(
                "{place} crashed on {:?}: {errors}",
                input.chars().take(300).collect::<String>()
            );
        }
        answers
    }

    /// A batch that has passed is of no more interest.
    pub fn remove(self) {
        fs::remove_dir_all(self.folder).unwrap();
    }
}

/// The views of a grammar and their accessors, as `outline!` takes them.
fn views(header: Header, (number, grammar): (usize, &Grammar)) -> String {
    let bindings = Bindings { bnf: &Bnf::new(grammar), vocabulary: header.vocabulary };
    let view = |rule| {
        let names: Vec<_> =
            bindings.names(rule).iter().map(|it| format!("{it} item{it}")).collect();
        (!names.is_empty()).then(|| format!("{} [{}] ", kind_name(number, rule), names.join(" ")))
    };
    (0..grammar.rules.len()).filter_map(view).collect()
}
