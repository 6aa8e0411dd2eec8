//! Seeded JSON, in shapes that stress different parts of a parser.

use super::Document;
use super::layout::Layout;
use crate::random::Random;

const WORDS: &[&str] = &[
    "a",
    "of",
    "the",
    "next",
    "token",
    "parser",
    "grammar",
    "terminal",
    "recursive",
    "production",
];
const FOREIGN_WORDS: &[&str] = &["größe", "déjà", "разбор", "構文解析", "文法", "🦀"];
const ESCAPES: &[&str] = &[r"\n", r"\n", r#"\""#, r#"\""#, r"\t", r"\\", r"\/", r"\u00e9"];

/// The stand-ins for a folder of files, each of about `size` bytes before it is indented.
pub fn documents(size: usize) -> Vec<Document> {
    vec![
        Document::new("numbers", array_of(size, track)),
        Document::new("records", records(size)),
        Document::new("messages", Layout::SPACES.apply(&array_of(size, message))),
    ]
}

/// Indented objects with short keys and values.
pub fn records(size: usize) -> String {
    Layout::SPACES.apply(&array_of(size, record))
}

/// Strings of up to a few thousand bytes, with an escape about every ten words.
pub fn long_strings(size: usize) -> Document {
    let paragraph = |random: &mut Random| format!(r#""{}""#, prose(random, 400, 20));
    Document::new("long strings", array_of(size, paragraph))
}

fn array_of(size: usize, element: impl Fn(&mut Random) -> String) -> String {
    let mut random = Random::new(3);
    let mut text = format!("[{}", element(&mut random));
    while text.len() < size {
        text.push(',');
        text += &element(&mut random);
    }
    text + "]"
}

fn track(random: &mut Random) -> String {
    let coordinate = |random: &mut Random| {
        let sign = random.pick(&["", "-"]);
        format!("{sign}{}.{:06}{}", random.below(180), random.below(1_000_000), random.number(9))
    };
    let point = |random: &mut Random| format!("[{},{}]", coordinate(random), coordinate(random));
    format!(r#"{{"points":[{}]}}"#, random.joined(60, ",", point))
}

fn record(random: &mut Random) -> String {
    let part = |random: &mut Random| {
        let (kind, count) = (random.pick(WORDS), random.number(4));
        format!(r#"{{"kind":"{kind}","count":{count},"notes":[]}}"#)
    };
    format!(
        r#"{{"id":{},"active":{},"parent":null,"links":[{}],"parts":[{}]}}"#,
        random.number(9),
        random.one_in(2),
        random.joined(5, ",", |random| random.number(9).to_string()),
        random.joined(4, ",", part),
    )
}

fn message(random: &mut Random) -> String {
    format!(
        r#"{{"author":{{"display_name":"{}","verified":{}}},"text":"{}","score":{}e-2}}"#,
        prose(random, 3, 3),
        random.one_in(10),
        prose(random, 30, 3),
        random.number(4),
    )
}

/// The inside of a string, in which one word in `foreign_odds` is not ASCII.
fn prose(random: &mut Random, max_words: usize, foreign_odds: usize) -> String {
    random.joined(max_words, " ", |random| {
        let words = if random.one_in(foreign_odds) { FOREIGN_WORDS } else { WORDS };
        let escape = if random.one_in(10) { random.pick(ESCAPES) } else { "" };
        [random.pick(words), escape].concat()
    })
}
