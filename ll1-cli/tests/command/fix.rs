//! `ll1 fix` changes a file by its attributes alone, or not at all.

use crate::{Outcome, ll1, ll1_with};
use std::fs;

const CONFLICT: &str = "// Caf\u{e9}\nskip \" \";\npub rule s = \"a\" \"b\" | \"a\" \"c\";\n";
const MENDED: &str =
    "// Caf\u{e9}\nskip \" \";\n#[rewrite] pub rule s = \"a\" \"b\" | \"a\" \"c\";\n";

/// Fixes a file of these bytes, and gives what it then holds.
fn fix(name: &str, bytes: impl AsRef<[u8]>) -> (Outcome, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    let outcome = ll1(&["fix", path.to_str().unwrap()]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    (outcome, fs::read(&path).unwrap())
}

#[track_caller]
fn unchanged(name: &str, text: &str) -> Outcome {
    let (outcome, after) = fix(name, text);
    assert_eq!(after, text.as_bytes());
    outcome
}

#[test]
fn it_says_what_it_did_and_then_has_nothing_to_do() {
    let (outcome, after) = fix("g.ll1", CONFLICT);
    assert_eq!(after, MENDED.as_bytes());
    assert!(outcome.yes().starts_with("applied: add `#[rewrite]` to rule `s`\n"));
    assert!(unchanged("g.ll1", MENDED).yes().ends_with("g.ll1 needs no fix\n"));
}

#[test]
fn a_file_stays_as_it_was_saved() {
    let forms: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{feff}{}\u{1a}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace("\";\n", "\";\r\n").into(),
        |text| text.trim_end().into(),
        |text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    let many: String = (0..11).map(|n| format!("pub rule r{n} = \"a\" | \"a\" \"b\";\n")).collect();
    let with_line = [format!("// Many.\n{many}"), format!("// Many.\n#![rewrite]\n{many}")];
    for saved in forms {
        assert_eq!(fix("g.ll1", saved(CONFLICT)).1, saved(MENDED));
        assert_eq!(fix("g.ll1", saved(&with_line[0])).1, saved(&with_line[1]));
    }
}

#[test]
fn standard_input_goes_to_standard_output() {
    let outcome = ll1_with(CONFLICT, &["fix", "-"]);
    assert!(outcome.err.contains("applied: add `#[rewrite]`"), "{}", outcome.err);
    assert_eq!(outcome.yes(), MENDED);
    assert_eq!(ll1_with(MENDED, &["fix", "-"]).yes(), MENDED);
    assert_eq!(ll1_with("pub rule a = b;", &["fix", "-"]).out, "");
}

#[test]
fn an_error_that_it_cannot_mend_leaves_the_file_alone() {
    let endless = format!("{CONFLICT}pub rule z -> usize = all:(\"x\"?)* {{ all.len() }};");
    unchanged("g.ll1", &endless).fails(1, "is unchanged, as 1 error needs a change by hand");
    unchanged("g.ll1", "pub rule a = iten; rule item = \"x\";").fails(2, "did you mean `item`?");
    unchanged("g.ll1", "pub rule a = (;").fails(2, "is unchanged");
    ll1(&["fix", "missing.ll1"]).fails(2, "cannot read missing.ll1");
}

#[test]
fn a_textbook_grammar_is_left_to_the_rewrite_command() {
    unchanged("g.bnf", "S -> S a | b // mine\n").fails(2, "`ll1 rewrite` prints");
    assert!(unchanged("g.bnf", "S -> a S | b\n").yes().ends_with("needs no fix\n"));
}

#[cfg(unix)]
#[test]
fn a_link_and_permissions_are_respected() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["file.ll1", "link.ll1"].map(|name| folder.path().join(name));
    fs::write(&file, CONFLICT).unwrap();
    symlink(&file, &link).unwrap();
    let fix_with = |mode| {
        fs::set_permissions(&file, fs::Permissions::from_mode(mode)).unwrap();
        ll1(&["fix", link.to_str().unwrap()])
    };
    fix_with(0o444).fails(2, "read-only");
    fix_with(0o640).yes();
    assert_eq!(fs::read_to_string(&file).unwrap(), MENDED);
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());
}
