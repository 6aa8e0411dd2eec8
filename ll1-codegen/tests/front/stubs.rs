//! A grammar file with a broken token or bracket still expands to its entry points.

use std::path::Path;

#[test]
fn each_public_rule_of_a_broken_file_has_its_function() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("broken.ll1");
    for fault in ["(\"x\"", "\"x\")", "\"x", "\"x\" { 1 ]", "/* \"x\""] {
        let source = format!(
            "pub rule before = \"b\";\npub rule broken = {fault};\npub rule after = \"a\";"
        );
        std::fs::write(&path, source).unwrap();
        let input = format!("mod m = {:?};", path.to_str().unwrap());
        let output = ll1_codegen::expand(input.parse().unwrap()).to_string();
        assert_eq!(output.matches("compile_error").count(), 1, "{fault}");
        for name in ["before", "broken", "after"] {
            assert!(output.contains(&format!("fn parse_{name}")), "{name} with {fault}");
        }
    }
}
