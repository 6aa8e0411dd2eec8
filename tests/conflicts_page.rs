//! The error shown in `docs/conflicts.md` is the one that its grammar gets.

use ll1_codegen::Colour;

fn block(language: &str) -> String {
    let page = include_str!("../docs/conflicts.md");
    let lines = page.lines().skip_while(|line| line.strip_prefix("```") != Some(language)).skip(1);
    lines.take_while(|&line| line != "```").collect::<Vec<_>>().join("\n")
}

#[test]
fn the_page_shows_the_real_error() {
    let errors = ll1_codegen::generate(&block("ll1")).unwrap_err();
    assert_eq!(errors.render("let.ll1", Colour::Off), block("text"));
}
