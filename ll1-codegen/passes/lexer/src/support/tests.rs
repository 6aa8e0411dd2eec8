use super::automaton::Automaton;
use super::char_at::char_at;
use super::char_end::char_end;
use super::char_set::is_in_set;
use super::dead_ends::DeadEnds;
use super::keyword_table::KeywordTable;
use super::mode_stack::ModeStack;
use super::run_listed::{list_bytes, run_listed};
use super::run_of::run_of;
use super::run_until::run_until;
use super::run_within::run_within;
use super::text::{has_text, mismatch};

/// Checks a run against `keeps` with every byte in every place of a word and of the tail.
fn check_run(run: impl Fn(&[u8], usize) -> usize, keeps: impl Fn(u8) -> bool) {
    let kept: Vec<u8> = (0..=255).filter(|&byte| keeps(byte)).collect();
    for filler in [kept[0], kept[kept.len() - 1]] {
        for byte in 0..=255 {
            for place in 1..20 {
                let mut bytes = [filler; 20];
                bytes[place] = byte;
                let end = if keeps(byte) { bytes.len() } else { place };
                assert_eq!(run(&bytes, 1), end, "{byte} at {place} among {filler}");
            }
        }
        for length in 0..20 {
            assert_eq!(run(&vec![filler; length], 0), length);
            assert_eq!(run(&vec![filler; length], length), length);
        }
    }
}

fn check_ranges<const N: usize>(ranges: [(u8, u8); N]) {
    let inside = |byte| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
    let listed = list_bytes(&ranges);
    check_run(|bytes, at| run_within(bytes, at, ranges), inside);
    check_run(|bytes, at| run_until(bytes, at, ranges), |byte| !inside(byte));
    check_run(|bytes, at| run_listed(bytes, at, &listed), inside);
}

#[test]
fn runs_stop_at_the_first_byte_outside_their_class() {
    check_ranges([(b'0', b'9')]);
    check_ranges([(0, 0x7F)]);
    check_ranges([(0, 0), (0x7F, 0x7F)]);
    check_ranges([(1, 0x7E)]);
    check_ranges([(0, 0x1F), (b'"', b'"'), (b'\\', b'\\')]);
    check_ranges([(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', 0x7F)]);
    check_run(|bytes, at| run_until(bytes, at, []), |_| true);
    check_run(|bytes, at| run_of(bytes, at, b'\t'), |byte| byte == b'\t');
}

#[test]
fn text_is_compared_up_to_the_end_of_input() {
    assert!(has_text(b"true", 1, b"rue"));
    assert!(!has_text(b"tru", 1, b"rue"));
    assert_eq!(mismatch(b"tru", 1, b"rue"), 3);
    assert_eq!(mismatch(b"trxe", 1, b"rue"), 2);
}

#[test]
fn characters_of_every_length_are_decoded() {
    let text = "\u{80}é\u{7FF}\u{800}€\u{FFFF}\u{10000}\u{10FFFF}";
    for (at, c) in text.char_indices() {
        assert_eq!(char_at(text.as_bytes(), at), c);
        assert_eq!(char_end(text.as_bytes(), at), at + c.len_utf8());
    }
    assert_eq!([char_end(b"a", 0), char_end(b"a", 1)], [1, 1]);
}

#[test]
fn a_set_holds_its_starts_and_not_its_stops() {
    let members = ('a'..='z').filter(|&c| is_in_set(c, &[98, 100, 120, 121]));
    assert_eq!(members.collect::<String>(), "bcx");
}

/// Over the bytes 0 and 1: pattern 1 is `0`, and pattern 2 is `0+1`.
static ZEROS: Automaton = Automaton {
    byte_columns: &[0, 1],
    char_starts: &[],
    char_columns: &[],
    width: 2,
    targets: &[1, 0, 2, 3, 2, 3, 0, 0],
    accepts: &[0, 1, 0, 2],
};

#[test]
fn remembering_dead_ends_changes_no_match() {
    let bytes = [&[1, 0, 0, 1][..], &[0; 150]].concat();
    let mut dead_ends = DeadEnds::NONE;
    for at in (0..bytes.len()).chain((0..bytes.len()).rev()) {
        let expected = match at {
            0 | 3 => (0, at),
            1 | 2 => (2, 4),
            _ => (1, at + 1),
        };
        assert_eq!(ZEROS.longest_match(&bytes, at), expected);
        assert_eq!(dead_ends.longest_match(&ZEROS, &bytes, at), expected);
    }
}

#[test]
fn only_a_long_overshoot_is_noted() {
    let mut dead_ends = DeadEnds::NONE;
    assert_eq!(dead_ends.fall_back(('x', 1), 3), ('x', 1));
    assert!(!dead_ends.covers(1));
    dead_ends.fall_back(('x', 1), 100);
    assert!(dead_ends.covers(99) && !dead_ends.covers(100));
}

#[test]
fn modes_come_back_in_order_from_any_depth() {
    let mut modes = ModeStack::START;
    assert!((1..=40).all(|mode| modes.push(mode, 40)));
    assert!(!modes.push(41, 40));
    for mode in (0..=40).rev().chain([0]) {
        assert_eq!(modes.current, mode);
        modes.pop();
    }
}

#[test]
fn a_keyword_table_knows_its_words_by_text_and_length() {
    const fn word(text: &[u8; 8]) -> u64 {
        u64::from_le_bytes(*text)
    }
    // The hash is bit 0 of the first byte.
    static TABLE: KeywordTable<u8> = KeywordTable {
        multiplier: 1 << 63,
        shift: 63,
        slots: &[0, 1],
        keywords: &[(word(b"function"), 8, 1), (word(b"if\0\0\0\0\0\0"), 2, 2)],
    };
    let find = |text: &str| TABLE.find(format!("-{text}iiiiiiii").as_bytes(), 1, 1 + text.len(), 0);
    assert_eq!(["function", "if"].map(find), [Some(1), Some(2)]);
    assert_eq!(["functions", "functio", "i", "if\0", "iff"].map(find), [Some(0); 5]);
    assert_eq!(TABLE.find(b"if 4567", 0, 2, 0), None);
}
