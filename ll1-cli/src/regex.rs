//! A regular expression as an automaton over classes of characters.

use crate::error::{Error, Result};
use ll1_core::regular::{Dfa, State};
use regex_automata::hybrid::{self, LazyStateID};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use std::collections::HashMap;

/// The most states before minimisation.
const MAX_STATES: usize = 2_000;

/// The most classes of characters that a pattern may tell apart.
const MAX_LETTERS: usize = 256;

const MAX_NFA_BYTES: usize = 10 << 20;
const MAX_DFA_BYTES: usize = 100 << 20;

/// An automaton that matches whole strings.
pub struct Automaton {
    pub dfa: Dfa,
    /// The characters of each letter of the automaton's alphabet.
    pub letters: Vec<ClassUnicode>,
}

pub fn automaton(pattern: &str) -> Result<Automaton> {
    let hir = regex_syntax::parse(pattern).map_err(Error::new)?;
    let assertions = hir.properties().look_set();
    if assertions.contains_word() || assertions.contains_anchor_line() {
        return Err(Error::new("only `^` and `$` are supported among the assertions"));
    }
    let mut letters = vec![ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)])];
    split_letters(&hir, &mut letters)?;
    letters.sort_by_key(|letter| letter.ranges()[0]);
    Ok(Automaton { dfa: explore(&hir, &letters)?, letters })
}

/// Splits the letters until the pattern treats all the characters of each alike. The parser's limit
/// on nesting bounds the recursion.
fn split_letters(hir: &Hir, letters: &mut Vec<ClassUnicode>) -> Result<()> {
    let single = |c| ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    let classes = match hir.kind() {
        HirKind::Literal(text) => String::from_utf8_lossy(&text.0).chars().map(single).collect(),
        HirKind::Class(Class::Unicode(class)) => vec![class.clone()],
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class().into_iter().collect(),
        kind => return kind.subs().iter().try_for_each(|sub| split_letters(sub, letters)),
    };
    for class in classes {
        let halves = letters.drain(..).flat_map(|mut outside| {
            let mut inside = outside.clone();
            inside.intersect(&class);
            outside.difference(&class);
            [inside, outside]
        });
        *letters = halves.filter(|letter| !letter.ranges().is_empty()).collect();
        if letters.len() > MAX_LETTERS {
            let message = format!("the pattern tells apart over {MAX_LETTERS} kinds of character");
            return Err(Error::new(message));
        }
    }
    Ok(())
}

/// Feeds one character of each letter to a lazy byte automaton, which therefore builds none of the
/// states that lie inside the other characters.
fn explore(hir: &Hir, letters: &[ClassUnicode]) -> Result<Dfa> {
    let limits = thompson::Config::new().nfa_size_limit(Some(MAX_NFA_BYTES));
    let nfa = thompson::Compiler::new().configure(limits).build_from_hir(hir).map_err(too_large)?;
    // Clearing the cache would renumber the states, so a full cache is an error.
    let config = hybrid::dfa::Config::new()
        .match_kind(MatchKind::All)
        .cache_capacity(MAX_DFA_BYTES)
        .minimum_cache_clear_count(Some(0));
    let bytes =
        hybrid::dfa::Builder::new().configure(config).build_from_nfa(nfa).map_err(too_large)?;
    let cache = &mut bytes.create_cache();
    let anchored = start::Config::new().anchored(Anchored::Yes);
    let mut found: Vec<LazyStateID> = vec![bytes.start_state(cache, &anchored).map_err(too_large)?];
    let (mut numbers, mut states) = (HashMap::from([(found[0], 0)]), Vec::new());
    while let Some(&source) = found.get(states.len()) {
        let mut next = Vec::new();
        for letter in letters {
            let character = letter.ranges()[0].start().to_string();
            let step = |state, byte| bytes.next_state(cache, state, byte);
            let target = character.bytes().try_fold(source, step).map_err(too_large)?;
            next.push(Some(*numbers.entry(target).or_insert_with(|| {
                found.push(target);
                found.len() - 1
            })));
        }
        if found.len() > MAX_STATES {
            return Err(too_large(format!("it has more than {MAX_STATES} states")));
        }
        let is_accepting = bytes.next_eoi_state(cache, source).map_err(too_large)?.is_match();
        states.push(State { is_accepting, next });
    }
    Ok(Dfa { states })
}

fn too_large(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the pattern's automaton is too large: {cause}"))
}
