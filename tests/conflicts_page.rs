//! The errors shown in `docs/conflicts.md` are those that their grammars get.

use ll1_codegen::Colour;

/// The `number`th block in this language.
fn block(language: &str, number: usize) -> &'static str {
    let page = include_str!("../docs/conflicts.md");
    let rest = page.split(&format!("```{language}\n")).nth(number + 1).unwrap();
    &rest[..rest.find("\n```").unwrap()]
}

#[test]
fn the_page_shows_the_real_error() {
    let errors = ll1_codegen::generate(block("ll1", 0)).unwrap_err();
    assert_eq!(errors.render("let.ll1", Colour::Off), block("text", 0));
}

#[test]
fn the_page_shows_the_real_help() {
    let errors = ll1_codegen::generate(block("ll1", 1)).unwrap_err().to_string();
    assert!(errors.ends_with(block("text", 1)), "{errors}");
}
