//! Files as they are really saved, and output that is whole or absent.

use crate::{LL1, in_crate, ll1, ll1_with, textbook_folder};
use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

fn saved_forms(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\t").replace('\n', "\n\n").into(),
        text.replace(' ', "\u{a0}").trim_end().into(),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    for path in [textbook_folder().join("expr-ll1.bnf"), in_crate("tests/grammars/calc.ll1")] {
        let text = fs::read_to_string(path).unwrap();
        let clean = ll1_with(&text, &["analyze", "-"]);
        assert_eq!(clean.status, 0);
        for bytes in saved_forms(&text) {
            assert_eq!(ll1_with(bytes, &["analyze", "-"]), clean);
        }
    }
}

#[test]
fn guesses_go_to_standard_error() {
    let outcome = ll1_with("Exercise 1\n1. S → aS’\n2. S’ → b", &["rewrite", "-"]);
    assert!(outcome.err.contains("<stdin>:1: skipped `Exercise 1` as a title"));
    assert!(outcome.err.contains("with these terminals: `a` `b`"));
    assert_eq!(outcome.yes(), "S -> a S'\nS' -> b\n");
}

#[test]
fn what_cannot_be_used_is_named() {
    ll1(&["check", "missing.bnf"]).fails(2, "cannot read missing.bnf");
    ll1(&["check", "."]).fails(2, "cannot read .");
    ll1_with(b"S -> a\nS -> \xE9", &["check", "-"]).fails(2, "<stdin>:2:6: the byte 0xE9");
    ll1_with("S -> a\nS b", &["analyze", "-"]).fails(2, "<stdin>:2:1");
    ll1_with("S -> a S", &["check", "-"]).fails(2, "derives no sentence");
    ll1_with("S -> a S", &["sample", "-"]).fails(2, "derives no sentence");
    ll1_with("S -> a", &["parse", "-", "-"]).fails(2, "cannot both be standard input");
    ll1(&["parse", "calc.ll1"]).fails(2, "<INPUT>");
}

#[test]
fn input_comes_from_a_file_or_a_pipe() {
    let expected = ll1(&["parse", "calc.ll1", "1+2"]).yes();
    assert_eq!(ll1_with("\u{feff}1 + 2\r\n", &["parse", "calc.ll1", "-"]).yes(), expected);
    ll1(&["parse", "calc.ll1", "--input-file", "modes.ll1"]).fails(1, "modes.ll1:1:1");
    ll1(&["parse", "calc.ll1", "modes.ll1"]).fails(1, "use `--input-file`");
    ll1_with(b"1+\xFF", &["parse", "calc.ll1", "-"]).fails(1, "<stdin>:1:3");
}

#[test]
fn an_output_file_is_written_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.html");
    let out = path.to_str().unwrap();
    ll1(&["report", "calc.ll1", "-o", out]).yes();
    let page = ll1(&["report", "calc.ll1", "-o", "-"]).yes();
    ll1(&["generate", "conflict.ll1", "-o", out]).fails(1, "not LL(1)");
    ll1(&["report", "calc.ll1", "-o", &format!("{out}/below")]).fails(2, "cannot write");
    assert_eq!(fs::read_to_string(&path).unwrap(), page);

    fs::write(&path, "S -> a").unwrap();
    ll1(&["report", out, "-o", out]).fails(2, "the grammar itself");
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> a");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut command = Command::new(LL1);
    command.arg("sample").arg(textbook_folder().join("expr-ll1.bnf")).arg("-n=4000000000");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
