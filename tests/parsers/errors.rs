//! What a `ParseError` says.

use sums::{ParseError, ParseErrorKind};

ll1_macros::grammar! {
    mod sums {
        skip r"\s+";
        token NUM "number" = r"[0-9]+";
        token TEXT "string" = r#""[^"\n]*""#;

        pub rule sum = atom more;
        rule more = "+" atom more | ();
        rule atom = NUM | "(" sum ")";
        pub rule texts = TEXT*;
        pub rule top = optional;
        rule optional = "k" | ();
    }
}

fn fault(input: &str) -> ParseError {
    sums::parse_sum(input).unwrap_err()
}

fn expected(input: &str) -> Vec<&'static str> {
    fault(input).expected().collect()
}

#[test]
fn display_has_the_place_what_could_come_and_what_did() {
    assert_eq!(fault("1 + + 2").to_string(), "1:5: expected `(` or number, found `+`");
    assert_eq!(fault("(1\n+ 2").to_string(), "2:4: expected `+` or `)`, found end of input");
}

#[test]
fn expected_tokens_are_exact_for_the_context() {
    assert_eq!(expected("1 2"), ["+", "end of input"]);
    assert_eq!(expected("(1 2"), ["+", ")"]);
    assert_eq!(expected("1)"), ["+", "end of input"]);
    assert_eq!(expected(""), ["(", "number"]);
}

#[test]
fn kinds_tell_the_faults_apart() {
    let kinds = ["1 1", "1 +", "1 @"].map(|input| fault(input).into_kind());
    assert_eq!(
        kinds,
        [
            ParseErrorKind::UnexpectedToken,
            ParseErrorKind::UnexpectedEnd,
            ParseErrorKind::InvalidToken
        ]
    );
}

#[test]
fn columns_count_characters_and_not_the_byte_order_mark() {
    let error = sums::parse_texts("\"a\"\r\n\"é😀\" é").unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (2, 6, 14..16));
    assert_eq!(sums::parse_sum("\u{feff}1"), Ok(()));
    assert_eq!((fault("\u{feff}+").column(), fault("\u{feff}+").span()), (1, 3..4));
    assert_eq!(fault("1 \u{feff}").message(), "expected `+` or end of input, found `\\u{feff}`");
}

#[test]
fn an_empty_input_can_be_valid() {
    assert_eq!(sums::parse_top(""), Ok(()));
}

#[test]
fn a_rendered_error_has_carets_under_the_token() {
    let input = "1 +\r\n\t2 345 + 6\r\n";
    let rendered = "error: expected `+` or end of input, found `345`\n --> a.txt:2:4\n  |\n2 |     2 345 + 6\n  |       ^^^";
    assert_eq!(fault(input).render("a.txt", input), rendered);
}

#[test]
fn rendering_is_short_and_safe_for_any_source() {
    let input = format!("{} \u{1b}[2J {}", "1+".repeat(10_000), "2".repeat(10_000));
    let rendered = fault(&input).render("a", &input);
    assert!(rendered.len() < 400 && !rendered.contains('\u{1b}'), "{rendered}");
    for other in ["", "é", "ééééé\n"] {
        assert!(fault("1 + +").render("a", other).ends_with('^'));
    }
}
