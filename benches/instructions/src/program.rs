//! Each parser is compiled into a small program of its own, from `programs/`. A change to one
//! parser then cannot move another's count, and only what has changed is compiled again.

use crate::generator::Generator;
use crate::process::output_of;
use crate::{Result, repository};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Program {
    /// Its `main` is `programs/<name>.rs`.
    pub name: &'static str,
    grammar: fn() -> Result<String>,
    /// The modules that its actions use.
    modules: &'static [&'static str],
}

const HARNESS: &str = "benches/instructions/programs/harness.rs";
const VALUES: &[&str] = &["benches/src/values.rs"];
const LUA_MODULES: &[&str] = &["examples/lua/ast.rs", "examples/lua/literals.rs"];
const LUA_GRAMMAR: &str = "examples/lua/lua.ll1";

/// A program for the grammar of its name in `benches/grammars`.
macro_rules! timed_grammar {
    ($name:literal, $modules:expr) => {
        Program {
            name: $name,
            grammar: || read(concat!("benches/grammars/", $name, ".ll1")),
            modules: $modules,
        }
    };
}

pub const JSON_TREE: Program = timed_grammar!("json_tree", VALUES);
pub const JSON_VALIDATE: Program = timed_grammar!("json_validate", &[]);
pub const JSON_LOSSLESS: Program = timed_grammar!("json_lossless", &[]);
pub const ARITHMETIC: Program = timed_grammar!("arithmetic", VALUES);
pub const PRECEDENCE: Program = timed_grammar!("arithmetic_precedence", VALUES);
pub const LUA: Program =
    Program { name: "lua", grammar: || read(LUA_GRAMMAR), modules: LUA_MODULES };
pub const LUA_TOKENS: Program =
    Program { name: "lua_tokens", grammar: lua_tokens, modules: LUA_MODULES };

pub const ALL: [Program; 7] =
    [JSON_TREE, JSON_VALIDATE, JSON_LOSSLESS, ARITHMETIC, PRECEDENCE, LUA, LUA_TOKENS];

impl Program {
    /// Compiles it with the parser that `generator` writes, unless that has been done already.
    pub fn build(&self, generator: &Generator) -> Result<PathBuf> {
        let folder = generator.folder.join(self.name);
        let (grammar, executable) = (folder.join("grammar.ll1"), folder.join("main"));
        fs::create_dir_all(&folder)?;
        fs::write(&grammar, (self.grammar)()?)?;

        let rustc = || Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        let mut files = vec![
            ("main.rs", read(&format!("benches/instructions/programs/{}.rs", self.name))?),
            ("parser.rs", generator.generate(&grammar)?),
            ("compiler.txt", output_of(rustc().arg("--version"))?),
        ];
        for path in self.modules.iter().chain([&HARNESS]) {
            files.push((path.rsplit('/').next().unwrap_or(path), read(path)?));
        }
        for (name, text) in files {
            replace_source(&folder.join(name), &text, &executable)?;
        }
        if !executable.exists() {
            let flags =
                ["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", "--cap-lints=allow"];
            output_of(rustc().current_dir(&folder).args(flags).args(["main.rs", "-o", "main"]))?;
        }
        Ok(executable)
    }
}

/// If the text is new, first removes the executable that was made from the old one.
fn replace_source(path: &Path, text: &str, executable: &Path) -> Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    if executable.exists() {
        fs::remove_file(executable)?;
    }
    Ok(fs::write(path, text)?)
}

fn read(path: &str) -> Result<String> {
    Ok(fs::read_to_string(repository().join(path)).map_err(|error| format!("{path}: {error}"))?)
}

/// A grammar that takes any tokens, with the declarations that the Lua example has for them.
fn lua_tokens() -> Result<String> {
    let example = read(LUA_GRAMMAR)?;
    let declarations = example
        .split_inclusive('\n')
        .skip_while(|line| !line.starts_with("skip "))
        .take_while(|line| !line.starts_with("pub rule "))
        .filter(|line| !line.starts_with("///"));
    Ok(read("benches/instructions/programs/lua_tokens.ll1")? + &declarations.collect::<String>())
}
