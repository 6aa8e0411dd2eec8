//! Tries every leftmost derivation in order, until one spells the input.

use crate::oracle::bnf::{Bnf, Symbol};
use crate::oracle::sets::Sets;
use crate::vocabulary::END;

const MAX_TRIES: usize = 2000;

/// The search takes exponential time, and is given up after `MAX_TRIES`.
pub struct GaveUp;

/// The productions of that derivation, if there is one. `kinds` ends with `END`.
pub fn choices(
    bnf: &Bnf,
    sets: &Sets,
    start: usize,
    kinds: &[usize],
) -> Result<Option<Vec<usize>>, GaveUp> {
    let mut search = Search { bnf, sets, choices: Vec::new(), tries: 0 };
    let is_found = search.matches(&[Symbol::Nonterminal(start), Symbol::Token(END)], kinds)?;
    Ok(is_found.then_some(search.choices))
}

struct Search<'a> {
    bnf: &'a Bnf<'a>,
    sets: &'a Sets,
    choices: Vec<usize>,
    tries: usize,
}

impl Search<'_> {
    fn matches(&mut self, form: &[Symbol], kinds: &[usize]) -> Result<bool, GaveUp> {
        // This ends left recursion, each round of which adds a symbol that needs a token.
        if form.iter().filter(|&&it| !self.sets.can_be_empty(&[it])).count() > kinds.len() {
            return Ok(false);
        }
        let (head, rest) = match *form {
            [] => return Ok(true),
            [Symbol::Token(kind), ref rest @ ..] => {
                return Ok(kind == kinds[0] && self.matches(rest, &kinds[1..])?);
            }
            [Symbol::Nonterminal(head), ref rest @ ..] => (head, rest),
        };
        for &production in &self.bnf.alternatives[head] {
            self.tries += 1;
            if self.tries > MAX_TRIES {
                return Err(GaveUp);
            }
            self.choices.push(production);
            if self.matches(&[&self.bnf.productions[production].body, rest].concat(), kinds)? {
                return Ok(true);
            }
            self.choices.pop();
        }
        Ok(false)
    }
}
