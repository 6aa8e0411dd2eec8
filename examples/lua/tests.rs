use super::ast::Number::{Float, Integer};
use super::lua::{ParseErrorKind, cst, parse_chunk, parse_chunk_tree};
use super::{literals, printer};

const SAMPLE: &[u8] = include_bytes!("sample.lua");

fn printed(source: impl AsRef<[u8]>) -> String {
    match parse_chunk(source.as_ref()) {
        Ok(chunk) => printer::print(&chunk).trim_end().trim_end_matches(';').to_owned(),
        Err(error) => error.to_string(),
    }
}

fn value(exp: &str) -> String {
    printed(format!("return {exp}")).trim_start_matches("return ").to_owned()
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(test);
    thread.expect("a thread starts").join().expect("the test passes");
}

#[test]
fn printing_a_printed_file_changes_nothing() {
    let once = printed(SAMPLE);
    assert!(once.starts_with("local limit <const>, file <close> = 16, nil;\n"), "{once}");
    assert_eq!(printed(&once), once);
}

#[test]
fn the_lossless_tree_spells_the_input_and_finds_the_same_faults() {
    for length in (0..=SAMPLE.len()).rev().step_by(5) {
        let source = &SAMPLE[..length];
        let (tree, errors) = parse_chunk_tree(source);
        assert_eq!(tree.tokens().flat_map(cst::Token::text).copied().collect::<Vec<_>>(), source);
        match parse_chunk(source) {
            Err(error) if matches!(error.kind(), ParseErrorKind::Action(_)) => {}
            outcome => assert_eq!(errors.first(), outcome.err().as_ref()),
        }
    }
}

#[test]
fn operators_group_as_the_manual_says() {
    assert_eq!(value("a or b and c < d | e ~ f & g"), "(a or (b and (c < (d | (e ~ (f & g))))))");
    assert_eq!(value("a & b << c .. d + e * -f"), "(a & (b << (c .. (d + (e * (-f))))))");
    assert_eq!(value("a - b - c .. d .. e"), "(((a - b) - c) .. (d .. e))");
    assert_eq!(value("-a ^ -b ^ c, not a == b"), "(-(a ^ (-(b ^ c)))), ((not a) == b)");
}

#[test]
fn a_statement_is_a_call_or_an_assignment() {
    assert_eq!(printed("f().a, (g)[1] = 1 f.a:b'c'{}"), "f().a, (g)[1] = 1;\nf.a:b(\"c\")({})");
    assert_eq!(printed("a = b\n(c)()"), "a = b(c)()");
    for source in ["f() = 1", "a, f() = 1", "(a) = 1", "a.b", "(f())", "a:b = 1", "f(), a = 1"] {
        assert!(parse_chunk(source.as_bytes()).is_err(), "{source}");
    }
}

#[test]
fn numerals_have_their_values() {
    let cases = [
        ("9223372036854775807", Integer(i64::MAX)),
        ("9223372036854775808", Float(2f64.powi(63))),
        ("0x1ffffffffffffffff", Integer(-1)),
        ("5.", Float(5.0)),
        (".5e+1", Float(5.0)),
        ("0x.8", Float(0.5)),
        ("0X1.921FB54442D18P+1", Float(std::f64::consts::PI)),
        ("0x1.00000000000008p0", Float(1.0)),
        ("0x1.000000000000080000001p0", Float(1.0 + f64::EPSILON)),
        ("0x1p-1074", Float(f64::from_bits(1))),
        ("0x1p-1075", Float(0.0)),
        ("0x1p99999999999999999999", Float(f64::INFINITY)),
    ];
    for (text, number) in cases {
        assert_eq!(literals::numeral(text.as_bytes()), Ok(number), "{text}");
    }
    assert_eq!(value("0xe+1, 1e+1"), "(14 + 1), 10.0");
}

#[test]
fn a_malformed_numeral_is_one_token() {
    for text in ["3x", "1..2", "1e", "1e+", "0x", "0x.p1", "0x1p", "0x1pa", "1_000", "1and", "1f"] {
        assert_eq!(value(text), format!("1:8: malformed number `{text}`"));
    }
}

#[test]
fn strings_are_decoded() {
    assert_eq!(value(r#"'\65\0651\x41\u{E9}\"\z  \t'"#), r#""AA1A\xc3\xa9\"\t""#);
    assert_eq!(value(r#""\u{7FFFFFFF}""#), r#""\xfd\xbf\xbf\xbf\xbf\xbf""#);
    assert_eq!(value("'a\\\r\nb', [==[\r\n]]\n\r\r]=]]==]"), r#""a\nb", "]]\n\n]=]""#);
    assert_eq!(printed(b"s = '\xE9' -- \xFF"), r#"s = "\xe9""#);
}

#[test]
fn bad_strings_and_attributes_are_errors() {
    assert_eq!(value(r"'\q'"), "1:8: invalid escape sequence");
    assert_eq!(value(r"'\256'"), "1:8: decimal escape too large");
    assert_eq!(value(r"'\u{80000000}'"), "1:8: UTF-8 value too large");
    assert_eq!(printed("local a <static>"), "1:9: unknown attribute `static`");
    for text in [r"'\x4'", r"'\u{}'", r"'\u41'", "'a\nb'", "'a", "[=[a]]", "[=a", "1 --[[ a"] {
        assert!(parse_chunk(format!("return {text}").as_bytes()).is_err(), "{text}");
    }
}

#[test]
fn comments_and_a_first_line_with_a_hash_are_skipped() {
    assert_eq!(printed("--[[ a ]] f() --[= g()\n--[=[ ]] \n ]=] h() --"), "f();\nh()");
    assert_eq!(printed("\u{feff}# any text\nreturn #a"), "return (#a)");
    assert!(printed("\n# any text").starts_with("2:1: expected"));
}

#[test]
fn a_long_chain_is_parsed_printed_and_dropped_without_recursion() {
    const LINKS: usize = 200_000;
    on_small_stack(|| {
        // Each link, with how much longer it is in print.
        for (link, growth) in [("a+", 4), ("a..", 4), ("- ", 1), ("a.", 0)] {
            let source = format!("x = {}a", link.repeat(LINKS));
            assert_eq!(printed(&source).len(), source.len() + growth * LINKS);
        }
        let calls = format!("f{}", "()[a]:b()".repeat(LINKS / 3));
        assert!(printed(&calls) == calls);
    });
}

#[test]
fn nesting_is_limited_before_the_stack_is() {
    const FORMS: [(&str, &str, &str, &str); 12] = [
        ("", "do ", "", " end"),
        ("", "if a then else ", "", " end"),
        ("", "while a do ", "", " end"),
        ("", "for a in b do ", "", " end"),
        ("", "function f() ", "", " end"),
        ("", "a = function() ", "", " end"),
        ("", "return function() ", "", " end"),
        ("a = ", "(", "1", ")"),
        ("a = ", "-(1 + ", "1", ")"),
        ("a = ", "{b = ", "1", "}"),
        ("a = ", "b[", "1", "]"),
        ("", "f(", "", ")"),
    ];
    on_small_stack(|| {
        for (start, open, inside, close) in FORMS {
            let nested = |n| format!("{start}{}{inside}{}", open.repeat(n), close.repeat(n));
            let (deepest, too_deep) = (nested(256), nested(258));
            assert_eq!(parse_chunk(deepest.as_bytes()).err(), None, "{open}");
            assert_eq!(parse_chunk_tree(deepest.as_bytes()).1, [], "{open}");
            assert!(printed(deepest).len() > 256);
            assert!(printed(too_deep).contains("nested too deeply"), "{open}");
        }
    });
}
