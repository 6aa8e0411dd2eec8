//! Chosen inputs for compiled lexers. Results read `token:end`, as [`Probe`] describes.

use super::compiled::{Probe, Program};
use super::fixture::{Tokens, bytes, text};

const BLOCK_COMMENT: &str = r"/\*([^*]|\*+[^*/])*\*+/";

const NESTED_COMMENT: &str = r#"
fn nested(_: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    for (at, pair) in rest.as_bytes().windows(2).enumerate() {
        depth += i32::from(pair == b"(*") - i32::from(pair == b"*)");
        if depth == 0 {
            return Some(at + 2);
        }
    }
    None
}"#;

/// Lexers and inputs, with what each input should give.
#[derive(Default)]
struct Cases {
    program: Program,
    expected: Vec<String>,
    /// How the program numbers `Invalid`, which `!` stands for; `_` is `Skipped`, `^` `TooDeep`.
    invalid: usize,
}

impl Cases {
    fn lexer(&mut self, tokens: Tokens) -> &mut Self {
        self.lexer_with(tokens, "")
    }

    fn lexer_with(&mut self, tokens: Tokens, user_code: &str) -> &mut Self {
        self.invalid = tokens.grammar.tokens.len() + 1;
        self.program.add_lexer(&tokens, user_code);
        self
    }

    fn lexes(&mut self, input: impl AsRef<[u8]>, expected: &str) -> &mut Self {
        self.gives(Probe::InOrder, input, expected)
    }

    fn gives(&mut self, probe: Probe, input: impl AsRef<[u8]>, expected: &str) -> &mut Self {
        self.program.add_input(probe, input.as_ref());
        let signs = ['!', '_', '^'].into_iter().zip(self.invalid..);
        let number = |text: String, (sign, n): (_, usize)| text.replace(sign, &n.to_string());
        self.expected.push(signs.fold(expected.into(), number));
        self
    }

    fn check(&self) {
        assert_eq!(self.program.run("2024"), self.expected);
    }
}

#[test]
fn a_longer_match_that_fails_falls_back() {
    let mut cases = Cases::default();
    cases.lexer(text().literal("x").regex("x+y")).lexes("xx", "1:1 1:2").lexes("xxyx", "2:3 1:4");
    cases.lexer(text().literals("# #! #!run")).lexes("#!r", "2:2 !:3").lexes("#!run#", "3:5 1:6");
    let numbers = text().regex("[0-9]+").regex(r"[0-9]+(\.[0-9]+)?e[0-9]|[0-9]+\.[0-9]+");
    cases.lexer(numbers.literal("e")).lexes("1e", "1:1 3:2").lexes("1.5e", "2:3 3:4");
    cases.lexer(text().regex(BLOCK_COMMENT).literal("b").skip(" "));
    cases.lexes("/***/", "1:5").lexes("/*a*/ b /*c*/", "1:5 _:6 2:7 _:8 1:13");
    cases.lexes("/* open", "!:7");
    cases.check();
}

#[test]
fn many_keywords_are_told_from_names_in_either_case() {
    let words: Vec<_> = (0..100).map(|n| format!("w{n}ord")).collect();
    let with_names = |tokens: Tokens| tokens.regex(r"\w+").skip(r"\s+");
    let mut cases = Cases::default();
    cases.lexer(with_names(words.iter().fold(text(), Tokens::literal)));
    cases.lexes("w0ord w99ord w99or W0ord", "1:5 _:6 100:12 _:13 101:18 _:19 101:24");
    cases.lexer(with_names(words.iter().fold(text(), |tokens, word| tokens.any_case(word))));
    cases.lexes("W0oRd w99ordé", "1:5 _:6 101:14");
    let places = "_:3/3 _:3/3 _:3/3";
    cases.gives(Probe::Everywhere, "\n\t\t", &format!("{places} 0:3/3 0:3/3 {places}"));
    cases.check();
}

/// Any of these would take hours if lexing were quadratic.
#[test]
fn long_inputs_take_linear_time_and_constant_stack() {
    let mut cases = Cases::default();
    cases.lexer(text().literal("x").regex("x+y"));
    cases.gives(Probe::Count, "x".repeat(1_000_000), "1000000 1:1000000");
    cases.lexer(text().literals("a b").regex("(ab)+c").regex("(ba)+d"));
    cases.gives(Probe::Count, "ab".repeat(250_000), "500000 2:500000");
    cases.lexer(text().literals("/ *").skip(" ").skip(BLOCK_COMMENT));
    cases.gives(Probe::Count, "/* ".repeat(300_000), "900000 _:900000");
    cases.lexer(text().regex("x+y")).gives(Probe::Count, "x".repeat(1_000_000), "1 !:1000000");
    cases.lexer(text().regex(r#""([^"\\]|\\.)*""#));
    let string = format!("\"{}\"", r#"é \"quoted\" line\n"#.repeat(500_000));
    cases.gives(Probe::Count, string, "1 1:10000002");
    cases.check();
}

#[test]
fn text_is_read_by_character_and_bytes_by_byte() {
    let mut cases = Cases::default();
    cases.lexer(text().regex(".")).lexes("é", "1:2").lexes("\n😀", "!:1 1:5");
    cases.lexer(text().literal("a")).lexes("€a", "!:3 1:4");
    cases.lexer(text().any_case("ké").regex(r"\p{XID_Start}\p{XID_Continue}*").skip(r"\s+"));
    cases.lexes("KÉ \u{212A}é\u{3000}kéλ1€", "1:3 _:4 1:9 _:12 2:18 !:21");
    cases.lexer(bytes().regex(r#""[^"]*""#).regex(r"\xFF").regex(r"(?u:\pL+)"));
    cases.lexes(b"\"\xC3\"\xFF", "1:3 2:4").lexes(b"a\xC3\xA9\xC3", "3:3 !:4");
    cases.lexer(bytes().any_case("ké")).lexes("Ké", "1:3").lexes("KÉ", "!:2 !:3");
    cases.lexer(text().regex(r"\w{1000}")).lexes("é".repeat(1001), "1:2000 !:2002");
    cases.lexer(text()).lexes("é", "!:2");
    cases.check();
}

#[test]
fn a_scan_function_lengthens_or_refuses_a_match() {
    let mut cases = Cases::default();
    let comments = text().literals("( *").skip(" +").skip(r"\(\*").scan("nested");
    cases.lexer_with(comments, NESTED_COMMENT);
    cases.lexes("(* (* *) *)(", "_:11 1:12").lexes("(* (", "!:2 _:3 1:4");
    let forward = ["_:4/4=2:5", "2:2/1=2:2", "2:3/2=2:3", "!:4/3", "2:5/4=2:5", "0:5/5"];
    let both_ways: Vec<_> = forward.iter().chain(forward.iter().rev()).copied().collect();
    cases.gives(Probe::Everywhere, "(**)*", &both_ways.join(" "));

    let counted = "|matched, _| matched.parse().ok()";
    cases.lexer(text().regex("[0-9]+").scan(counted).literal("é"));
    cases.lexes("2é0", "1:3 1:4").lexes("1é", "!:1 2:3").lexes("3é", "!:1 2:3");
    cases.lexes(usize::MAX.to_string(), &format!("!:{}", usize::MAX.to_string().len()));
    let counted = "|matched, _| Some(matched[0].into())";
    cases.lexer(bytes().regex(r"[\x01-\x09]").scan(counted).literal("\x01ab"));
    cases.lexes("\x01a\x02a", "1:2 !:3 !:4").lexes("\x01ab", "2:3");
    cases.check();
}

#[test]
fn modes_have_their_own_tokens_and_a_bounded_stack() {
    let code = text().literal("\"").push(1).literal("}").pop().regex("[a-z]+").skip(" ");
    let tokens = code.mode("text").regex(r#"[^"{]+"#).literal("{").push(0).literal("\"").pop();
    let mut cases = Cases::default();
    cases
        .lexer(tokens)
        .lexes(r#""a {b "c"} " d"#, "1:1 4:3 5:4 3:5 _:6 1:7 4:8 6:9 2:10 4:11 6:12 _:13 3:14");
    cases.lexes("}a", "2:1 3:2");
    let at_limit = "\"{".repeat(20);
    cases.gives(Probe::Count, &at_limit, "40 5:40");
    cases.gives(Probe::Count, format!("{at_limit}\""), "41 ^:41");
    cases.gives(Probe::Count, format!("{at_limit}{} ", "}\"".repeat(20)), "81 _:81");

    // The first quote must not change the mode while three are still possible.
    let quotes = text().literal("'").push(1).literal("'''").mode("text").literal("'").pop();
    cases.lexer(quotes).lexes("'''", "2:3").lexes("''x", "1:1 3:2 !:3");
    cases.check();
}

#[test]
fn hashed_keywords_and_table_shortcuts_hold_at_every_distance_from_the_end() {
    // A loop with two ways in makes its scanner a table.
    let numeral = r"(\.?[0-9]([0-9a-f.]|[eE][+-])*|0x([0-9a-f.]|p[+-]?)*)([g-z][a-z]*)?";
    let tokens = text()
        .literals("if in function functional . ..")
        .regex("[g-z][a-z]*|f[a-z]*")
        .regex(numeral);
    let tokens = tokens.literal(";");
    let code = tokens.build().emit(&tokens.grammar).inner.to_string();
    assert!(["KEYWORDS_", "look_up_", "if ! matches"].iter().all(|path| code.contains(path)));
    let mut cases = Cases::default();
    cases.lexer(tokens);
    let words = [("if", 1), ("in", 2), ("function", 3), ("functional", 4), (".", 5), ("..", 6)];
    let others =
        [("i", 7), ("iff", 7), ("functions", 7), ("functio", 7), ("7", 8), (".7", 8), ("7e+", 8)];
    for (word, token) in words.into_iter().chain(others) {
        for padding in 0..10 {
            let rest: String = (1..=padding).map(|n| format!(" 9:{}", word.len() + n)).collect();
            cases.lexes(
                word.to_owned() + &";".repeat(padding),
                &format!("{token}:{}{rest}", word.len()),
            );
        }
    }
    cases.check();
}
