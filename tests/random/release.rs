//! Asks the `ll1` command of an earlier release for parsers, if `LL1_RANDOM_RELEASED` names one.

use crate::grammar::Grammar;
use crate::settings;
use crate::source::{Header, source};
use std::io::Write;
use std::process::{Command, Stdio};

/// `None` if there is no release to compare with, or if it refuses the grammars.
pub fn code(header: Header, grammars: &[Grammar]) -> Option<String> {
    let mut command = Command::new(settings::released_command()?);
    command.args(["generate", "-", "--notation", "ll1"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("LL1_RANDOM_RELEASED is the path of an ll1 command");
    let source = source(header, grammars);
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
}

/// For a grammar that the working tree refuses.
pub fn assert_refuses(header: Header, grammar: &Grammar) {
    let grammars = std::slice::from_ref(grammar);
    let is_refused = code(header, grammars).is_none();
    assert!(is_refused, "only the release accepts:\n{}", source(header, grammars));
}
