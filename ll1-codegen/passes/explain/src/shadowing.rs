//! Proves that a `#[backtrack]` rule never takes one of its alternatives.
//!
//! In `"x" | "x" "(" ")"` the first alternative matches a beginning of whatever the second does, so
//! it always wins. The proof follows the later alternative through all that it can match, and the
//! earlier ones along with it. It gives up wherever it cannot tell what an earlier one would do, so
//! it misses some dead alternatives and never calls a live one dead.

use indexmap::IndexSet;
use ll1_core::marked::Alternative;
use ll1_core::{NonterminalId, Symbol, TerminalId, TerminalSet};
use ll1_decide::{Decided, Method, SoftKeyword, with_soft_keywords};

/// The most symbols that one proof may write.
const MAX_STEPS: usize = 20_000;

/// What an alternative has yet to match, the next symbol last.
type Rest = Vec<Symbol>;

/// The earlier alternatives that are still matching, each with its index.
type Rivals = Vec<(usize, Rest)>;

/// The earlier alternatives that between them take every input of this one, if that can be shown.
pub(super) fn hiders(
    decided: &Decided,
    soft: &[SoftKeyword],
    (id, index): (NonterminalId, usize),
) -> Option<Vec<usize>> {
    let mut proof = Proof { decided, soft, steps_left: MAX_STEPS, winners: IndexSet::new() };
    let guides = &decided.decisions[id.index()].guides;
    // One that can be empty is tried only on the tokens of its guide set.
    let is_tried = |earlier: usize| match decided.first(id, earlier) {
        (_, true) => guides[index].difference(&guides[earlier]).is_empty(),
        (_, false) => guides[index].intersects(&guides[earlier]),
    };
    let earlier = decided.live(id).filter(|&(other, it)| other < index && is_unconditional(it));
    let rivals = earlier.filter(|&(other, _)| is_tried(other));
    let rivals = rivals.map(|(other, _)| (other, proof.opened(&[], id, other))).collect();
    proof.covers(id, (proof.opened(&[], id, index), rivals))?;
    proof.winners.sort_unstable();
    Some(proof.winners.into_iter().collect())
}

fn is_unconditional(alternative: &Alternative) -> bool {
    alternative.selection.guard.is_none() && alternative.selection.gate.is_none()
}

struct Proof<'a, 'g> {
    decided: &'a Decided<'g>,
    soft: &'a [SoftKeyword],
    steps_left: usize,
    winners: IndexSet<usize>,
}

impl Proof<'_, '_> {
    /// `Some` if a rival matches first, however the later alternative of `head` goes on.
    fn covers(&mut self, head: NonterminalId, start: (Rest, Rivals)) -> Option<()> {
        let mut cases = IndexSet::from([start]);
        let mut done = 0;
        while let Some((mut later, mut rivals)) = cases.get_index(done).cloned() {
            done += 1;
            self.spend(1 + later.len() + rivals.iter().map(|(_, it)| it.len()).sum::<usize>())?;
            if self.has_winner(&rivals)? {
                continue;
            }
            match later.pop() {
                Some(next) if rivals.iter().any(|(_, rest)| rest.last() == Some(&next)) => {
                    rivals.retain_mut(|(_, rest)| rest.pop() == Some(next));
                    cases.insert((later, rivals));
                }
                Some(Symbol::Nonterminal(id)) => {
                    for (index, _) in self.decided.live(id) {
                        cases.insert((self.opened(&later, id, index), rivals.clone()));
                    }
                }
                Some(Symbol::Terminal(token)) => {
                    for token in self.spellings(&TerminalSet::from_iter([token])) {
                        cases.insert((later.clone(), self.after(&rivals, token)?));
                    }
                }
                None => {
                    for token in self.spellings(self.decided.analysis.follow(head)) {
                        let rivals = self.after(&rivals, token)?;
                        self.has_winner(&rivals)?.then_some(())?;
                    }
                }
            }
        }
        Some(())
    }

    /// Whether a rival has matched. `None` if none is left.
    fn has_winner(&mut self, rivals: &Rivals) -> Option<bool> {
        let winner = rivals.iter().find(|(_, rest)| rest.is_empty());
        self.winners.extend(winner.map(|&(index, _)| index));
        (!rivals.is_empty()).then_some(winner.is_some())
    }

    /// The rivals that surely get past `token`, or come to their end before it.
    fn after(&mut self, rivals: &Rivals, token: TerminalId) -> Option<Rivals> {
        let (mut open, mut passed) = (rivals.clone(), Vec::new());
        while let Some((rival, mut rest)) = open.pop() {
            self.spend(1 + rest.len())?;
            match rest.pop() {
                Some(Symbol::Nonterminal(id)) => {
                    let taken = self.taken(id, token).into_iter();
                    open.extend(taken.map(|index| (rival, self.opened(&rest, id, index))));
                }
                Some(Symbol::Terminal(own))
                    if own != token && !self.soft.contains(&(token, own)) => {}
                _ => passed.push((rival, rest)),
            }
        }
        passed.sort_unstable();
        passed.dedup();
        Some(passed)
    }

    /// The alternatives of `id` that a trial is sure to follow with `token` next.
    fn taken(&self, id: NonterminalId, token: TerminalId) -> Vec<usize> {
        let (decided, decision) = (self.decided, &self.decided.decisions[id.index()]);
        let fits = |&(index, _): &(usize, _)| decision.guides[index].contains(token);
        let mut fitting: Vec<_> = decided.live(id).filter(fits).collect();
        if fitting.is_empty() {
            fitting.extend(decided.live(id).filter(|&(index, _)| decided.first(id, index).1));
        }
        let is_sure = match decision.method {
            Method::Adaptive(_) => decision.recursive.is_empty(),
            Method::OneToken | Method::Backtrack => fitting.len() == 1,
            Method::Lookahead { .. } => false,
        };
        let is_sure = is_sure && fitting.iter().all(|(_, it)| is_unconditional(it));
        fitting.into_iter().filter(|_| is_sure).map(|(index, _)| index).collect()
    }

    /// `rest`, with an alternative of `id` to match before it.
    fn opened(&self, rest: &[Symbol], id: NonterminalId, index: usize) -> Rest {
        let plain = &self.decided.plain;
        let body = &plain.production(plain.alternatives(id)[index]).body;
        rest.iter().chain(body.iter().rev()).copied().collect()
    }

    /// The tokens that can stand where one of these is wanted.
    fn spellings(&self, tokens: &TerminalSet) -> Vec<TerminalId> {
        with_soft_keywords(tokens, self.soft).iter().collect()
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps)?;
        Some(())
    }
}
