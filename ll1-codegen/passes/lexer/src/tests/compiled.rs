//! Compiles emitted lexers into one program, and runs it.

use super::fixture::Tokens;
use ll1_core::TerminalId;
use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs, process};

/// What the program does with an input. Tokens are numbered as terminals, and then come `Invalid`,
/// `Skipped` and `TooDeep`.
#[derive(Clone, Copy, Debug)]
pub enum Probe {
    /// Prints `token:end` for each token in turn.
    InOrder,
    /// Prints `count` and `token:end` of the last token, for inputs too long to list.
    Count,
    /// At every character, forward and then backward on one lexer, prints `token:end/skip`, and
    /// `=token:end` for each settled token that `scan` finds past the skipped text.
    Everywhere,
}

/// The part of the program that is repeated for each lexer, as `Tok` and `Input` differ.
const DRIVER: &str = r#"
pub fn run(probe: &str, input: &Input) -> String {
    let mut lexer = Lexer::new(input);
    let (mut seen, mut at, mut count) = (Vec::new(), 0, 0);
    if probe == "Everywhere" {
        let places = (0..=input.len()).filter(|&at| input.get(at..).is_some());
        seen.extend(places.clone().chain(places.rev()).map(|at| everything_at(&mut lexer, at)));
        return seen.join(" ");
    }
    loop {
        let (token, end) = lexer.token(at);
        (at, count) = (end, count + 1);
        if token == Tok::End {
            return seen.join(" ");
        } else if probe == "InOrder" {
            seen.push(format!("{}:{end}", token as usize));
        } else if end == input.len() {
            return format!("{count} {}:{end}", token as usize);
        }
    }
}"#;

const ONE_MODE: &str = r#"
fn everything_at(lexer: &mut Lexer, at: usize) -> String {
    let ((token, end), skip) = (lexer.token(at), lexer.skip(at));
    let scan = |&t: &Tok| lexer.scan(skip, t).map(|end| format!("={}:{end}", t as usize));
    let scans: String = SETTLED.iter().filter_map(scan).collect();
    format!("{}:{end}/{skip}{scans}", token as usize)
}"#;

const SEVERAL_MODES: &str = "
fn everything_at(_: &mut Lexer, _: usize) -> String { unreachable!() }";

#[derive(Default)]
pub struct Program {
    modules: Vec<String>,
    calls: String,
    inputs: Vec<u8>,
}

impl Program {
    /// Adds a lexer, with `user_code` where the user's would be. It takes the inputs that follow.
    pub fn add_lexer(&mut self, tokens: &Tokens, user_code: &str) {
        let lexer = tokens.build();
        let emitted = lexer.emit(&tokens.grammar);
        let numbers = || 1..=tokens.grammar.tokens.len();
        let variants: String = numbers().map(|n| format!("T{n}, ")).collect();
        let settled = numbers().filter(|&n| lexer.first_bytes(TerminalId::new(n)).is_some());
        let settled: String = settled.map(|n| format!("Tok::T{n}, ")).collect();
        let (input, convert) = match tokens.grammar.bytes {
            true => ("[u8]", "input"),
            false => ("str", "std::str::from_utf8(input).unwrap()"),
        };
        let everything_at = if lexer.has_modes() { SEVERAL_MODES } else { ONE_MODE };
        let (number, support) = (self.modules.len(), support());
        let (inner, outer) = (emitted.inner, emitted.outer);
        self.modules.push(format!(
            "mod m{number} {{ {user_code} {outer}
                pub mod private {{
                    type Input = {input};
                    #[derive(Clone, Copy, PartialEq, Eq)]
                    enum Tok {{ End, {variants} Invalid, Skipped, TooDeep }}
                    const SETTLED: &[Tok] = &[{settled}];
                    {support}\n{inner}
                    {DRIVER} {everything_at}
                }}
            }}\n"
        ));
        writeln!(self.calls, "\"{number}\" => m{number}::private::run(probe, {convert}),").unwrap();
    }

    pub fn add_input(&mut self, probe: Probe, input: &[u8]) {
        let header = format!("{} {probe:?} {}\n", self.modules.len() - 1, input.len());
        self.inputs.extend([header.as_bytes(), input].concat());
    }

    /// One line for each input. The code must compile without a warning.
    pub fn run(&self, edition: &str) -> Vec<String> {
        let folder = Scratch::new(edition);
        let [source, inputs, program] = ["main.rs", "inputs", "main"].map(|f| folder.0.join(f));
        fs::write(&source, self.source()).unwrap();
        fs::write(&inputs, &self.inputs).unwrap();
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        output(rustc.args(["--edition", edition, "-o"]).args([&program, &source]));
        output(Command::new(program).arg(inputs)).lines().map(String::from).collect()
    }

    pub fn source(&self) -> String {
        let (modules, calls) = (self.modules.concat(), &self.calls);
        format!(
            r#"#![forbid(unsafe_code)] #![deny(warnings)] #![allow(dead_code, unused_assignments)]
            {modules}
            fn main() {{
                let all = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();
                let mut rest = &all[..];
                while let Some(end) = rest.iter().position(|&byte| byte == b'\n') {{
                    let header = std::str::from_utf8(&rest[..end]).unwrap();
                    let [lexer, probe, length] = header.split(' ').collect::<Vec<_>>()[..]
                        else {{ unreachable!() }};
                    let input;
                    (input, rest) = rest[end + 1..].split_at(length.parse().unwrap());
                    println!("{{}}", match lexer {{ {calls} _ => unreachable!() }});
                }}
            }}"#
        )
    }
}

/// All the helpers, less what one module must not have twice.
fn support() -> String {
    let lines = crate::SUPPORT.iter().flat_map(|file| file.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("//!") && !line.starts_with("use ")).collect()
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A folder that is kept only if the test fails.
struct Scratch(PathBuf);

impl Scratch {
    fn new(tag: &str) -> Self {
        let thread = format!("{:?}", std::thread::current().id()).replace(['(', ')'], "");
        let path = env::temp_dir().join(format!("ll1-lexer-{}-{thread}-{tag}", process::id()));
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            fs::remove_dir_all(&self.0).unwrap();
        }
    }
}
