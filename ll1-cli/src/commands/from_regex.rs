//! `ll1 from-regex`.

use crate::console::Console;
use crate::error::{Answer, Error, Result};
use crate::regex::{Automaton, automaton};
use ll1_core::notation;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// A class of more characters than this is listed only as far as it is ASCII.
const MAX_LISTED: usize = 256;

/// The most ranges of a class that its comment shows.
const MAX_RANGES_SHOWN: usize = 4;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ll1 from-regex '(a|b)*abb'
  ll1 from-regex '-?[0-9]+' | ll1 check -")]
pub struct Args {
    /// A regular expression in the syntax of Rust's regex crate; it must match the whole input
    #[arg(allow_hyphen_values = true)]
    pattern: String,
}

pub fn run(args: &Args, console: &mut Console) -> Result<Answer> {
    let pattern = match args.pattern.as_str() {
        "-" => crate::files::read_text("-".as_ref())?.trim_end_matches('\n').into(),
        pattern => pattern.to_owned(),
    };
    let Automaton { dfa, letters } = automaton(&pattern)?;
    let dfa = dfa.minimal().ok_or_else(|| Error::new("the pattern matches nothing at all"))?;
    let mut terminals = Vec::new();
    for (index, letter) in letters.iter().enumerate() {
        let is_used = dfa.states.iter().any(|state| state.next[index].is_some());
        let (listed, comment) = if is_used { spell(letter) } else { Default::default() };
        console.print(&comment)?;
        terminals.push(listed.iter().map(char::to_string).collect());
    }
    console.print(&notation::write(&dfa.to_grammar(&terminals)))?;
    Ok(Answer::Yes)
}

/// The characters that stand for a class, and a comment if one of them stands for many.
fn spell(class: &ClassUnicode) -> (Vec<char>, String) {
    if characters(class).nth(MAX_LISTED).is_none() {
        return (characters(class).collect(), String::new());
    }
    let mut listed: Vec<_> = characters(class).take_while(char::is_ascii).collect();
    let mut rest = class.clone();
    rest.difference(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7f')]));
    let letter = characters(&rest).find(|c| c.is_alphanumeric());
    let deputy = letter.unwrap_or(rest.ranges()[0].start());
    listed.push(deputy);
    let span = |range: &ClassUnicodeRange| {
        format!("U+{:04X}..U+{:04X}", u32::from(range.start()), u32::from(range.end()))
    };
    let ranges: Vec<_> = rest.iter().take(MAX_RANGES_SHOWN).map(span).collect();
    let more = if rest.ranges().len() > MAX_RANGES_SHOWN { " and more" } else { "" };
    (listed, format!("// {deputy:?} stands for all of {}{more}\n", ranges.join(", ")))
}

fn characters(class: &ClassUnicode) -> impl Iterator<Item = char> {
    class.iter().flat_map(|range| range.start()..=range.end())
}
