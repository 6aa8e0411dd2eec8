//! What rustc shows for a faulty `grammar!`. `TRYBUILD=overwrite` updates the `.stderr` files.

use std::fs;
use std::path::Path;

#[test]
fn faulty_grammars_do_not_compile() {
    // trybuild's crate lies under the target folder, wherever that is, so its files must too.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    fs::write(folder.join("faulty.ll1"), include_str!("ui/faulty.ll1")).unwrap();
    fs::write(folder.join("unclosed.ll1"), "pub rule list = (\"a\" | \"b\";\n").unwrap();
    fs::write(folder.join("latin1.ll1"), b"pub rule list\n    = \"caf\xE9\";\n").unwrap();

    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
