//! Compiles many generated parsers into one program, and puts inputs to it. Starting rustc costs
//! more than most parsers do, so they share one run of it.

use crate::answers::{Answer, Route, demand};
use crate::grammar::Grammar;
use crate::harness::{FIELD_END, RECORD_END};
use crate::oracle::Oracle;
use crate::oracle::bindings::Bindings;
use crate::oracle::bnf::Bnf;
use crate::settings;
use crate::source::{Header, has_context, kind_name, source};
use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

const LINTS: &str = "\
//! Random parsers.
#![forbid(unsafe_code)]
#![warn(missing_docs, unused, rust_2018_idioms, clippy::pedantic)]

#[macro_use]
#[allow(unused, clippy::pedantic)]
mod harness;
";

/// Grammars that share a module, and the code that was generated for them.
pub struct Parser {
    pub header: Header,
    pub grammars: Vec<Grammar>,
    pub code: String,
    /// The plain parser as an earlier release generates it, if that is to be compared.
    pub released_code: Option<String>,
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
        fs::write(folder.join("harness.rs"), include_str!("harness.rs")).unwrap();
        Self { folder, items: String::new(), modules: 0, entry_points: Vec::new() }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn add_parser(&mut self, parser: &Parser, oracles: &[Option<Oracle>]) {
        let Parser { header, grammars, code, released_code } = parser;
        self.modules += 1;
        let module = format!("p{}", self.modules);
        fs::write(self.folder.join(format!("{module}.ll1")), source(*header, grammars)).unwrap();
        fs::write(self.folder.join(format!("{module}.rs")), code).unwrap();
        writeln!(self.items, "/// A parser.\npub mod {module};").unwrap();
        if let Some(code) = released_code {
            fs::write(self.folder.join(format!("released_{module}.rs")), code).unwrap();
            writeln!(self.items, "#[allow(unused, clippy::pedantic)]\nmod released_{module};")
                .unwrap();
        }
        if header.builds_tree {
            // Only an oracle can say what the accessors should find.
            let judged =
                grammars.iter().enumerate().filter(|(number, _)| oracles[*number].is_some());
            let views: String = judged.map(|it| views(*header, it)).collect();
            writeln!(self.items, "outline!(outline_{module}, {module}, {views});").unwrap();
        }
    }

    /// Adds each entry point of a rule of the last parser, and gives their numbers.
    pub fn add_entry_points(&mut self, parser: &Parser, rule: &str) -> Vec<(Route, usize)> {
        let (module, header) = (format!("p{}", self.modules), parser.header);
        let parse = format!("{module}::parse_{rule}");
        let context = if has_context(&parser.grammars) { ", context" } else { "" };
        let lexer = if header.vocabulary.is_outside() { ", letters" } else { "" };
        let arguments = format!("{lexer}{context}");
        let is_released = parser.released_code.is_some();
        let routes = [
            (true, Route::Plain, format!("plain!({parse}{arguments})")),
            (
                header.recovers,
                Route::Recovering,
                format!("recovering!({parse}_recovering{arguments})"),
            ),
            (
                header.builds_tree,
                Route::Tree,
                format!("tree!({parse}_tree, outline_{module}{arguments})"),
            ),
            (is_released, Route::Released, format!("plain!(released_{parse}{arguments})")),
        ];
        let add = |(_, route, call)| {
            self.entry_points.push(call);
            (route, self.entry_points.len() - 1)
        };
        routes.into_iter().filter(|(exists, ..)| *exists).map(add).collect()
    }

    /// The error holds the compiler's warnings. The program is built even so.
    pub fn compile(&self, edition: &str) -> Result<(), String> {
        let (items, entry_points) = (&self.items, self.entry_points.join(",\n    "));
        let main = format!(
            "{LINTS}\n{items}\nstatic ENTRY_POINTS: &[harness::EntryPoint] = &[\n    {entry_points}\n];\n\n\
             fn main() {{\n    harness::serve(ENTRY_POINTS);\n}}\n"
        );
        fs::write(self.folder.join("main.rs"), main).unwrap();
        let output = Command::new(settings::compiler())
            .current_dir(&self.folder)
            .args(["main.rs", "--edition", edition, "-Ccodegen-units=1"])
            .output()
            .unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        let report = format!("compiling {}:\n{messages}", self.folder.display());
        assert!(output.status.success(), "{report}");
        demand(messages.is_empty(), || report)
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
            let (call, folder) = (&self.entry_points[*entry_point], self.folder.display());
            let input: String = input.chars().take(300).collect();
            panic!("{call} in {folder} crashed on {input:?}: {}", output.stderr.escape_ascii());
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
