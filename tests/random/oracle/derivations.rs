//! Checks an accepted input where no oracle knows which of its derivations the parser should take.
//!
//! Under `#![rewrite]`, `#[prefer] name+ | value+` may read `x x` either way, or refuse it. But a
//! parser that accepts it must have read it in *one* way that the grammar as written allows: its
//! tree, its value and the order of its actions must all be those of the same derivation. This
//! searches for that derivation in an Earley chart.

use super::bnf::{Bnf, Builds, Symbol};
use super::earley::Chart;
use super::meaning::Meaning;
use super::{Derived, conditions};
use crate::answers::Answer;
use crate::vocabulary::Vocabulary;
use std::collections::{HashMap, HashSet};

/// The most derivations that are kept of one part of the input.
const MAX_READINGS: usize = 200;

/// What a parser made of an input, as far as it is known.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub plain: Option<&'a Answer>,
    /// Without bindings.
    pub outline: Option<&'a str>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Finding {
    Derivable,
    Impossible,
    /// There were too many derivations to try.
    Unknown,
}

/// The rule `start` of the `number`th grammar of a parser.
#[derive(Clone, Copy)]
pub struct Derivations<'a> {
    pub bnf: &'a Bnf<'a>,
    pub vocabulary: &'a Vocabulary,
    pub number: usize,
    pub start: usize,
}

struct Search<'a> {
    subject: Derivations<'a>,
    claim: Claim<'a>,
    kinds: &'a [usize],
    chart: Chart<'a>,
    meaning: Meaning<'a>,
    /// By nonterminal, first lexeme and end.
    /// `None` while they are being worked out.
    readings: HashMap<[usize; 3], Option<Vec<Derived>>>,
    is_complete: bool,
}

impl Derivations<'_> {
    pub fn find(self, text: &str, claim: Claim) -> Finding {
        let Self { bnf, vocabulary, start, .. } = self;
        let lexemes = &vocabulary.lex(text);
        let kinds: &Vec<_> = &lexemes[..lexemes.len() - 1].iter().map(|it| it.kind).collect();
        let mut search = Search {
            subject: self,
            claim,
            kinds,
            chart: Chart::of(bnf, start, kinds, vocabulary),
            meaning: Meaning { bnf, text, lexemes, log: Vec::new() },
            readings: HashMap::new(),
            is_complete: true,
        };
        let is_claimed = |(plain, outline): (Answer, String)| {
            claim.plain.is_none_or(|it| *it == plain)
                && claim.outline.is_none_or(|it| it == outline)
        };
        let readings = search.nonterminal(start, 0, kinds.len());
        if readings.iter().any(|it| is_claimed(search.results(it))) {
            Finding::Derivable
        } else if search.is_complete {
            Finding::Impossible
        } else {
            Finding::Unknown
        }
    }
}

impl Search<'_> {
    /// What a derivation gives, leaving out what the claim says nothing of.
    fn results(&mut self, derived: &Derived) -> (Answer, String) {
        let plain = self.claim.plain.map(|_| self.meaning.evaluate(derived));
        let outline =
            self.claim.outline.map(|_| self.meaning.outline(derived, self.subject.number, None));
        (plain.unwrap_or_default(), outline.unwrap_or_default())
    }

    /// Whether these results could be a part of those claimed.
    fn fits(&self, (plain, outline): &(Answer, String)) -> bool {
        let has_actions =
            |whole: &Answer| plain.first_error.is_empty() && whole.log.contains(&plain.log);
        // After an action has failed, the log says nothing of the rest.
        self.claim.plain.is_none_or(|whole| whole.action_failed() || has_actions(whole))
            && self.claim.outline.is_none_or(|whole| whole.contains(outline))
    }

    /// The derivations of the lexemes `from..to` that fit the claim, one for each result.
    fn nonterminal(&mut self, head: usize, from: usize, to: usize) -> Vec<Derived> {
        if let Some(known) = self.readings.get(&[head, from, to]) {
            // A cycle that adds no token has endless derivations, and the search leaves them out.
            self.is_complete &= known.is_some();
            return known.clone().unwrap_or_default();
        }
        self.readings.insert([head, from, to], None);
        let (bnf, mut seen, mut readings) = (self.subject.bnf, HashSet::new(), Vec::new());
        for &production in &bnf.alternatives[head] {
            let length = bnf.productions[production].body.len();
            if !self.chart.matches(production, length, from, to) || self.is_barred(production, from)
            {
                continue;
            }
            for children in self.symbols(production, length, from, to) {
                let derived = Derived::Node { production, children, covers: from..to };
                let results = self.results(&derived);
                readings.extend((self.fits(&results) && seen.insert(results)).then_some(derived));
            }
        }
        self.cut_down(&mut readings);
        self.readings.insert([head, from, to], Some(readings.clone()));
        readings
    }

    /// The ways in which a production's first `count` symbols match `from..to`, which they do.
    fn symbols(
        &mut self,
        production: usize,
        count: usize,
        from: usize,
        to: usize,
    ) -> Vec<Vec<Derived>> {
        let Some(before) = count.checked_sub(1) else { return vec![Vec::new()] };
        let mut ways = Vec::new();
        for middle in from..=to {
            if !self.chart.matches(production, before, from, middle) {
                continue;
            }
            let endings = match self.subject.bnf.productions[production].body[before] {
                Symbol::Token(_) if middle + 1 == to => vec![Derived::Token(middle)],
                Symbol::Token(_) => Vec::new(),
                Symbol::Nonterminal(inner) => self.nonterminal(inner, middle, to),
            };
            if endings.is_empty() {
                continue;
            }
            for beginning in self.symbols(production, before, from, middle) {
                ways.extend(
                    endings.iter().map(|it| [&beginning, std::slice::from_ref(it)].concat()),
                );
            }
            self.cut_down(&mut ways);
        }
        ways
    }

    /// Whether a production's condition is known to be false at this place.
    fn is_barred(&self, production: usize, at: usize) -> bool {
        let production = &self.subject.bnf.productions[production];
        let Builds::Alternative { written, .. } = production.builds else { return false };
        // A left-recursive alternative is chosen, and its condition asked, after its first operand.
        if matches!(production.body.first(), Some(Symbol::Nonterminal(_))) {
            return false;
        }
        let holds = |it| conditions::holds(it, &self.kinds[at..], self.subject.vocabulary);
        written.condition.as_ref().and_then(holds) == Some(false)
    }

    fn cut_down<T>(&mut self, readings: &mut Vec<T>) {
        self.is_complete &= readings.len() <= MAX_READINGS;
        readings.truncate(MAX_READINGS);
    }
}
