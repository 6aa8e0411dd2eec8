//! What `ll1 generate` writes, compiled and compared with what `ll1 parse` says.

use crate::{ll1, ll1_with, run, textbook_folder, textbook_grammars};
use ll1_core::parse::{Scanner, with_table};
use ll1_core::{Analysis, notation};
use std::process::Command;
use std::{env, fs};

/// Compiles the modules into one program. For each line `index input` of `requests`, it answers
/// with `answer` of what that module's entry makes of the input.
fn compile_and_run(modules: &[(String, &str)], answer: &str, requests: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let (mut declarations, mut arms) = (String::new(), String::new());
    for (index, (code, entry)) in modules.iter().enumerate() {
        fs::write(folder.path().join(format!("m{index}.rs")), code).unwrap();
        declarations += &format!("mod m{index};\n");
        arms += &format!("\"{index}\" => match m{index}::{entry}(input) {{ {answer} }},\n");
    }
    let main = format!(
        "{declarations} fn main() {{
            for line in std::io::stdin().lines().map(Result::unwrap) {{
                let (index, input) = line.split_once(' ').unwrap();
                println!(\"{{}}\", match index {{ {arms} _ => unreachable!() }});
            }}
        }}"
    );
    fs::write(folder.path().join("main.rs"), main).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    run(rustc.current_dir(&folder).args(["--edition=2024", "-Dwarnings", "main.rs"]), "").yes();
    let answers = run(&mut Command::new(folder.path().join("main")), requests).yes();
    answers.lines().map(String::from).collect()
}

fn first_entry(code: &str) -> &str {
    let name = &code[code.find("pub fn parse_").unwrap() + "pub fn ".len()..];
    &name[..name.find(['<', '(']).unwrap()]
}

#[test]
fn a_textbook_parser_builds_the_tree_of_the_table_parser() {
    let known = textbook_grammars().into_iter().filter(|(_, known)| known["ll1"] == true);
    let read = |(name, _)| fs::read_to_string(textbook_folder().join(name)).unwrap();
    let mut texts: Vec<_> = known.map(read).collect();
    texts.extend([
        include_str!("../grammars/awkward.bnf").into(),
        include_str!("../grammars/useless.bnf").into(),
        "self -> Self <self> é è\nSelf -> '*/' | ' '\n<self> -> '{'\né -> ε\nè -> s1\ns1 -> a"
            .into(),
    ]);
    let (mut requests, mut expected) = (String::new(), Vec::new());
    for (index, text) in texts.iter().enumerate() {
        let grammar = notation::read(text).unwrap().grammar;
        let (analysis, scanner) = (Analysis::new(&grammar), Scanner::new(&grammar));
        let samples = ll1_with(text, &["sample", "-"]).yes();
        let mut inputs: Vec<_> = samples.lines().map(String::from).collect();
        inputs.extend(samples.lines().map(|sample| sample.replace(' ', "")));
        inputs.extend(samples.lines().map(|sample| sample.chars().skip(1).collect()));
        if text.starts_with("E -> T E'\nE' -> + T E' | ε") {
            inputs.push(vec!["id"; 100_000].join("+"));
        }
        if text.starts_with("N -> D K") {
            inputs.push("01".repeat(50_000));
        }
        for input in inputs {
            let tree = scanner.scan(&input).ok().and_then(|tokens| {
                let terminals: Vec<_> = tokens.iter().map(|token| token.terminal).collect();
                with_table(&grammar, &analysis, grammar.starts()[0], &terminals).outcome.ok()
            });
            expected.push(tree.map_or("rejected".into(), |tree| tree.bracketed(&grammar)));
            requests += &format!("{index} {input}\n");
        }
    }
    let codes: Vec<_> = texts.iter().map(|text| ll1_with(text, &["generate", "-"]).yes()).collect();
    let modules: Vec<_> = codes.iter().map(|code| (code.clone(), first_entry(code))).collect();
    let answer =
        r#"Ok(tree) => { assert!(tree.eq(&tree)); tree.to_string() } _ => "rejected".into()"#;
    let found = compile_and_run(&modules, answer, &requests);
    assert_eq!(found.len(), expected.len());
    for ((found, expected), request) in found.iter().zip(&expected).zip(requests.lines()) {
        assert!(found == expected, "{request:.80}: {found:.200} is not {expected:.200}");
    }
}

#[test]
fn a_rust_parser_stops_where_the_interpreter_does() {
    let grammars = [("attributes.ll1", "parse_block"), ("modes.ll1", "parse_words")];
    let (mut requests, mut expected) = (String::new(), Vec::new());
    for (index, (name, _)) in grammars.iter().enumerate() {
        for (number, sample) in ll1(&["sample", name, "-n30"]).yes().lines().enumerate() {
            let mut words: Vec<_> = sample.split(' ').collect();
            words.remove(number * 7 % words.len());
            let damaged = words.join(" ");
            let outcome = ll1(&["parse", name, &damaged]);
            let place = outcome.err.split_once("<input>:").and_then(|(_, it)| it.lines().next());
            expected.extend(["accepted", place.unwrap_or("accepted")].map(String::from));
            requests += &format!("{index} {sample}\n{index} {damaged}\n");
        }
    }
    let modules = grammars.map(|(name, entry)| (ll1(&["generate", name]).yes(), entry));
    let answer = r#"Ok(()) => "accepted".into(), Err(e) => format!("{}:{}", e.line(), e.column())"#;
    let found = compile_and_run(&modules, answer, &requests);
    assert_eq!(found.len(), expected.len());
    for ((found, expected), request) in found.iter().zip(&expected).zip(requests.lines()) {
        assert_eq!(found, expected, "{request}");
    }
}
