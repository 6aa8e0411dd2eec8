//! Finds the first derivation without going back: it works out every place where each nonterminal
//! can end, and so knows which alternatives lead to the end of the input.

use crate::oracle::bnf::Symbol;
use crate::oracle::descent::Descent;

/// The most lexemes of an input, its end included.
pub const MAX_LEXEMES: usize = 256;

/// A set of indices of lexemes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Places([u128; 2]);

impl Places {
    fn of(place: usize) -> Self {
        let mut words = [0; 2];
        words[place / 128] = 1 << (place % 128);
        Self(words)
    }

    fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    fn meets(self, other: Self) -> bool {
        (self.0[0] & other.0[0]) | (self.0[1] & other.0[1]) != 0
    }
}

impl Iterator for Places {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let index = usize::from(self.0[0] == 0);
        let word = self.0[index];
        self.0[index] = word & word.checked_sub(1)?;
        Some(128 * index + word.trailing_zeros() as usize)
    }
}

/// The productions of the first leftmost derivation, if there is one. `kinds` ends with `END`.
/// `descent` says which alternatives the attributes leave open at each place.
pub fn choices(
    descent: Descent,
    left_recursion: &[Vec<usize>],
    start: usize,
    kinds: &[usize],
) -> Option<Vec<usize>> {
    let ends = vec![vec![None; kinds.len()]; descent.bnf.alternatives.len()];
    let mut search = Search { descent, left_recursion, kinds, ends, choices: Vec::new() };
    let whole = Places::of(kinds.len() - 1);
    search.ends(start, 0).meets(whole).then(|| {
        search.choose(start, 0, whole);
        search.choices
    })
}

struct Search<'a> {
    descent: Descent<'a>,
    /// For each nonterminal, those on a left-recursive cycle with it.
    left_recursion: &'a [Vec<usize>],
    kinds: &'a [usize],
    /// By nonterminal and first lexeme.
    ends: Vec<Vec<Option<Places>>>,
    choices: Vec<usize>,
}

impl<'a> Search<'a> {
    fn body(&self, production: usize) -> &'a [Symbol] {
        &self.descent.bnf.productions[production].body
    }

    /// The productions that may be taken, in order. Of trials that is the first that matches at all.
    fn open(&mut self, head: usize, at: usize) -> Vec<usize> {
        let candidates = self.descent.candidates(head, &self.kinds[at..]);
        if !self.descent.bnf.backtracks(head) {
            return candidates;
        }
        let matches = |&it: &usize| self.after(self.body(it), at).next().is_some();
        candidates.into_iter().find(matches).into_iter().collect()
    }

    fn ends(&mut self, head: usize, at: usize) -> Places {
        if let Some(known) = self.ends[head][at] {
            return known;
        }
        let cycle = &self.left_recursion[head];
        cycle.iter().for_each(|&member| self.ends[member][at] = Some(Places::default()));
        while cycle.iter().filter(|&&member| self.finds_more_ends(member, at)).count() > 0 {}
        self.finds_more_ends(head, at);
        self.ends(head, at)
    }

    fn finds_more_ends(&mut self, head: usize, at: usize) -> bool {
        let open = self.open(head, at).into_iter();
        let ends = open.fold(Places::default(), |all, it| all.or(self.after(self.body(it), at)));
        self.ends[head][at].replace(ends) != Some(ends)
    }

    /// Where these symbols can end.
    fn after(&mut self, symbols: &[Symbol], at: usize) -> Places {
        symbols.iter().fold(Places::of(at), |starts, &symbol| {
            starts.fold(Places::default(), |all, at| match symbol {
                Symbol::Nonterminal(inner) => all.or(self.ends(inner, at)),
                Symbol::Token(kind) if self.descent.vocabulary.counts_as(self.kinds[at], kind) => {
                    all.or(Places::of(at + 1))
                }
                Symbol::Token(_) => all,
            })
        })
    }

    /// Derives `head` so that it ends at one of `wanted`, which it can, and gives that end.
    fn choose(&mut self, head: usize, mut at: usize, wanted: Places) -> usize {
        let mut open = self.open(head, at).into_iter();
        let production = open.find(|&it| self.after(self.body(it), at).meets(wanted)).unwrap();
        self.choices.push(production);
        let body = self.body(production);
        for (index, &symbol) in body.iter().enumerate() {
            let Symbol::Nonterminal(inner) = symbol else {
                at += 1;
                continue;
            };
            let ends = self.ends(inner, at);
            let good = ends.filter(|&end| self.after(&body[index + 1..], end).meets(wanted));
            let good = good.map(Places::of).fold(Places::default(), Places::or);
            at = self.choose(inner, at, good);
        }
        at
    }
}
