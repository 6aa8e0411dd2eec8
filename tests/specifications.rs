//! Grammars in the style of language specifications, which `#![rewrite]` must take as they stand.

use std::fs;

#[test]
fn each_needs_the_rewrite_and_nothing_more() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/specifications");
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let source = fs::read_to_string(&path).unwrap();
        if let Err(errors) = ll1_codegen::generate(&source) {
            panic!("{}", errors.with_file_name(path.display().to_string()));
        }
        let as_written = ll1_codegen::inspect::read(&source.replace("#![rewrite]", "")).unwrap();
        assert!(as_written.has_conflicts(), "{} is LL(1) already", path.display());
    }
}
