//! A grammar means the same however an editor saved it.

use ll1_codegen::{decode, generate};

const GRAMMAR: &str = "\
//! Größen.
token TEXT = r\"(?x) a
    b\";
// A remark.
/// The start.
pub rule start -> &'static str = TEXT \"ü\" { \"one
two\" };
";

#[test]
fn encodings() {
    let marked = format!("\u{feff}{GRAMMAR}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let forms: [Vec<u8>; 8] = [
        marked.clone().into(),
        GRAMMAR.replace('\n', "\r\n").into(),
        GRAMMAR.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(GRAMMAR, u16::to_le_bytes),
        utf16(GRAMMAR, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    for bytes in forms {
        assert_eq!(decode(&bytes).unwrap(), GRAMMAR);
    }
}

#[test]
fn what_cannot_be_decoded_has_a_place_and_a_cause() {
    let error = decode(b"a\r\nb\r\n\xC3\xA9\xFC").unwrap_err();
    assert_eq!(error.to_string(), "3:2: the byte 0xFC is not valid UTF-8; save the file as UTF-8");
    for cut_short in [&b"\xFF\xFEa\0\n\0b"[..], b"\xFF\xFEa\0\n\0\x00\xD8"] {
        let error = decode(cut_short).unwrap_err();
        assert_eq!((error.line(), error.column()), (2, 1));
        assert!(error.cause().contains("UTF-16"));
    }
}

#[test]
fn text_that_was_not_decoded_first() {
    let forms = [
        format!("\u{feff}{GRAMMAR}"),
        GRAMMAR.replace('\n', "\r\n"),
        GRAMMAR.replace('\n', "\r"),
        GRAMMAR.replace(" = ", "\u{a0}=\u{200b}\u{3000}\t"),
    ];
    let expected = generate(GRAMMAR).unwrap();
    for text in forms {
        assert_eq!(generate(&text).unwrap(), expected);
    }
}

#[test]
fn places_count_characters_and_any_line_end() {
    for (start, line_end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let source = format!("{start}pub rule a = x{line_end}| \"é\" y;");
        let rendered = generate(&source).unwrap_err().with_file_name("g.ll1").to_string();
        assert!(rendered.contains("g.ll1:1:14") && rendered.contains("g.ll1:2:7"), "{rendered}");
    }
}
