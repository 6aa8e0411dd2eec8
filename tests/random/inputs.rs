//! Inputs for a grammar: its sentences, damaged copies of them, very long ones, and all short ones.

use crate::dice::Dice;
use crate::grammar::Item;
use crate::harness::LONG_INPUT;
use crate::oracle::Derived;
use crate::oracle::bnf::{Bnf, Symbol};
use crate::oracle::earley::Chart;
use crate::oracle::sets::Sets;
use crate::vocabulary::{TOKEN_COUNT, Vocabulary};
use std::collections::BTreeSet;
use std::ops::Range;

/// How many short inputs are any tokens at all, how many there are in all, and their most tokens.
const ARBITRARY_INPUTS: usize = 100;
const SHORT_INPUTS: usize = 300;
const SHORT_LENGTH: usize = 8;

pub struct Sentence {
    pub kinds: Vec<usize>,
    derived: Derived,
}

pub fn sentence(bnf: &Bnf, sets: &Sets, start: usize, dice: &mut Dice) -> Sentence {
    let mut sampler = Sampler { bnf, sets, free_choices: dice.between(1, 24), kinds: Vec::new() };
    let derived = sampler.derive(Symbol::Nonterminal(start), dice);
    Sentence { kinds: sampler.kinds, derived }
}

/// One of about `length` tokens, if the rule has any so long. Its derivation grows at random places.
pub fn long_sentence(
    bnf: &Bnf,
    sets: &Sets,
    start: usize,
    length: usize,
    dice: &mut Dice,
) -> Vec<usize> {
    let can_grow = can_grow(bnf);
    let grows = |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(it) if can_grow[it]);
    let mut form = vec![Symbol::Nonterminal(start)];
    for _ in 0..8 * length {
        let places: Vec<_> = (0..form.len()).filter(|&it| grows(&form[it])).collect();
        if places.is_empty() || form.len() >= length {
            break;
        }
        let place = dice.pick(&places);
        let Symbol::Nonterminal(head) = form[place] else { unreachable!("tokens do not grow") };
        let body = &bnf.productions[dice.pick(&bnf.alternatives[head])].body;
        if places.len() > 1 || body.iter().any(grows) {
            form.splice(place..=place, body.iter().copied());
        }
    }
    let mut sampler = Sampler { bnf, sets, free_choices: 0, kinds: Vec::new() };
    for symbol in form {
        sampler.free_choices = dice.below(3);
        sampler.derive(symbol, dice);
    }
    sampler.kinds
}

/// For each nonterminal, whether it reaches a recursion.
fn can_grow(bnf: &Bnf) -> Vec<bool> {
    let mut can_grow = vec![true; bnf.alternatives.len()];
    for _ in 0..can_grow.len() {
        for (head, productions) in bnf.alternatives.iter().enumerate() {
            let mut symbols = productions.iter().flat_map(|&it| &bnf.productions[it].body);
            can_grow[head] =
                symbols.any(|it| matches!(*it, Symbol::Nonterminal(it) if can_grow[it]));
        }
    }
    can_grow
}

struct Sampler<'a> {
    bnf: &'a Bnf<'a>,
    sets: &'a Sets,
    /// When these are used up, each choice is the one that ends soonest.
    free_choices: usize,
    kinds: Vec<usize>,
}

impl Sampler<'_> {
    fn derive(&mut self, symbol: Symbol, dice: &mut Dice) -> Derived {
        let (bnf, start) = (self.bnf, self.kinds.len());
        let options = match symbol {
            Symbol::Nonterminal(head) => &bnf.alternatives[head],
            Symbol::Token(kind) => {
                self.kinds.push(kind);
                return Derived::Token(start);
            }
        };
        let production = if options.len() > 1 && self.free_choices > 0 {
            self.free_choices -= 1;
            dice.pick(options)
        } else {
            let height = |&&it: &&usize| self.sets.height_of(&bnf.productions[it].body);
            *options.iter().min_by_key(height).unwrap()
        };
        let body = bnf.productions[production].body.iter();
        let children = body.map(|&symbol| self.derive(symbol, dice)).collect();
        Derived::Node { production, children, covers: start..self.kinds.len() }
    }
}

/// Every sequence of the grammar's tokens up to some length. Most longer ones are wrong from their
/// first tokens on, so past that length only the beginnings of sentences get each next token.
pub fn all_short(bnf: &Bnf, start: usize, vocabulary: &Vocabulary) -> Vec<Vec<usize>> {
    let tokens = bnf.grammar.items().filter_map(|item| match item {
        Item::Token(kind) => Some(*kind),
        _ => None,
    });
    let tokens: BTreeSet<_> = tokens.collect();
    let (mut all, mut longest) = (vec![Vec::new()], vec![Vec::new()]);
    for _ in 0..SHORT_LENGTH {
        if all.len() + longest.len() * tokens.len() > ARBITRARY_INPUTS {
            longest.retain(|it: &Vec<_>| Chart::of(bnf, start, it, vocabulary).is_viable());
        }
        if all.len() + longest.len() * tokens.len() > SHORT_INPUTS {
            break;
        }
        let longer =
            longest.iter().flat_map(|it| tokens.iter().map(|&next| [it, &[next][..]].concat()));
        longest = longer.collect();
        all.extend_from_slice(&longest);
    }
    all
}

/// With a token or two dropped, added or changed, perhaps for text that is no token.
pub fn damaged(kinds: &[usize], dice: &mut Dice) -> Vec<usize> {
    let mut kinds = kinds.to_vec();
    for _ in 0..dice.pick(&[1, 1, 1, 2, 5]) {
        let at = dice.below(kinds.len() + 1);
        let end = (at + dice.below(2)).min(kinds.len());
        let stranger = (end == at || dice.one_in(2)).then(|| dice.below(TOKEN_COUNT + 1));
        kinds.splice(at..end, stranger);
    }
    kinds
}

/// With gaps of any width. Where there is none, two tokens may well run into one.
pub fn spelled(kinds: &[usize], vocabulary: &Vocabulary, dice: &mut Dice) -> String {
    let (mut text, tightness) = (String::new(), dice.pick(&[1, 4, 100]));
    for kind in vocabulary.through_modes(kinds) {
        text += if dice.one_in(tightness) { "" } else { vocabulary.gap(dice) };
        text += vocabulary.example(kind, dice);
    }
    text + if dice.one_in(3) { vocabulary.gap(dice) } else { "" }
}

/// With a gap after each token, if the vocabulary has gaps.
pub fn spelled_apart(kinds: &[usize], vocabulary: &Vocabulary, dice: &mut Dice) -> String {
    let kinds = vocabulary.through_modes(kinds);
    kinds.iter().flat_map(|&kind| [vocabulary.example(kind, dice), vocabulary.gap(dice)]).collect()
}

/// Cut off anywhere, in the middle of a token too.
pub fn cut_short(text: &str, dice: &mut Dice) -> String {
    text.chars().take(dice.below(text.chars().count() + 1)).collect()
}

/// How a nonterminal lies inside itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recursion {
    /// As the first symbol all the way down, or as the last.
    Flat,
    /// With tokens on both sides.
    Nested,
}

struct Pump {
    recursion: Recursion,
    outer: Range<usize>,
    inner: Range<usize>,
}

impl Sentence {
    /// The same with one of its recursions repeated thousands of times.
    pub fn pumped(&self, bnf: &Bnf, dice: &mut Dice) -> Option<(Vec<usize>, Recursion)> {
        let mut pumps = Vec::new();
        find_pumps(bnf, &self.derived, &[], &mut pumps);
        let Pump { recursion, outer, inner } = pumps.get(dice.below(pumps.len().max(1)))?;
        let kinds = &self.kinds;
        let (before, after) = (&kinds[outer.start..inner.start], &kinds[inner.end..outer.end]);
        let (before, after) = (before.repeat(LONG_INPUT), after.repeat(LONG_INPUT));
        let parts = [&kinds[..inner.start], &before, &kinds[inner.clone()], &after];
        Some(([&parts.concat(), &kinds[inner.end..]].concat(), *recursion))
    }
}

#[derive(Clone)]
struct Ancestor {
    head: usize,
    covers: Range<usize>,
    /// Whether the way down from it is through first symbols only, and through last ones.
    by_first: bool,
    by_last: bool,
}

fn find_pumps(bnf: &Bnf, derived: &Derived, ancestors: &[Ancestor], pumps: &mut Vec<Pump>) {
    let Derived::Node { production, children, covers } = derived else { return };
    let head = bnf.productions[*production].head;
    if let Some(outer) = ancestors.iter().rfind(|it| it.head == head && it.covers != *covers) {
        let is_nested = outer.covers.start < covers.start && covers.end < outer.covers.end;
        if is_nested || outer.by_first || outer.by_last {
            let recursion = if is_nested { Recursion::Nested } else { Recursion::Flat };
            pumps.push(Pump { recursion, outer: outer.covers.clone(), inner: covers.clone() });
        }
    }
    for (index, child) in children.iter().enumerate() {
        let mut path = ancestors.to_vec();
        path.push(Ancestor { head, covers: covers.clone(), by_first: true, by_last: true });
        for ancestor in &mut path {
            ancestor.by_first &= index == 0;
            ancestor.by_last &= index + 1 == children.len();
        }
        find_pumps(bnf, child, &path, pumps);
    }
}
