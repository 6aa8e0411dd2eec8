//! The search for one input with two derivations.
//!
//! Two top-down parsers start from the two sides of a conflict and must read the same input. What
//! each has yet to derive is a stack of symbols; once the stacks are equal, any way of finishing
//! one finishes the other. The context is not chosen beforehand: when a stack runs out, a use of
//! the rule is picked, and what follows that use goes under both stacks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::HashSet;

use super::Facts;
use super::context::Contexts;
use crate::limit::Budget;
use crate::{Conflict, NonterminalId, Occurrence, ProductionId, Symbol, TerminalSet, Tree};

/// How many stacked symbols weigh as much as one terminal of the input. Short inputs come first,
/// but symbols that can be empty must cost something or they would pile up for ever.
const TERMINAL_WEIGHT: usize = 4;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Race {
    /// The outermost rule whose use has been fixed.
    root: NonterminalId,
    /// What each side has yet to derive, the next symbol first.
    rests: [Vec<Symbol>; 2],
}

#[derive(Clone, Copy)]
enum Move {
    /// Both sides derive the shortest sentence of the symbol that both have next.
    Share(Symbol),
    /// One side replaces its next symbol.
    Expand { side: usize, production: ProductionId },
    /// The root is taken to be used here.
    Widen(Occurrence),
}

struct Visit {
    race: Race,
    /// The terminals fixed so far, those of the root's own context aside.
    length: usize,
    reached_by: Option<(usize, Move)>,
}

/// Two trees of one sentence, if they are found within the budget.
pub(super) fn search(
    facts: &Facts,
    contexts: &Contexts,
    conflict: &Conflict,
    budget: &mut Budget,
) -> Option<[Tree; 2]> {
    let rests = conflict.productions.map(|id| facts.body(id).to_vec());
    let race = Race { root: conflict.head, rests };
    let mut visits = vec![Visit { race, length: 0, reached_by: None }];
    let mut queue = BinaryHeap::from([(Reverse(0), 0)]);
    let mut seen = HashSet::new();
    while let Some((_, index)) = queue.pop() {
        let race = visits[index].race.clone();
        if race.rests[0] == race.rests[1] {
            return trees(facts, contexts, conflict, &visits, index);
        }
        if seen.contains(&race) {
            continue;
        }
        for step in moves(facts, &race) {
            let (next, added) = apply(facts, &race, step);
            budget.spend(1 + next.rests[0].len() + next.rests[1].len()).ok()?;
            let length = visits[index].length.saturating_add(added);
            if let Some(estimate) = estimate(facts, contexts, &next, length) {
                queue.push((Reverse(estimate), visits.len()));
                visits.push(Visit { race: next, length, reached_by: Some((index, step)) });
            }
        }
        seen.insert(race);
    }
    None
}

fn moves(facts: &Facts, race: &Race) -> Vec<Move> {
    let mut moves = Vec::new();
    let next = [race.rests[0].first().copied(), race.rests[1].first().copied()];
    for (side, symbol) in next.into_iter().enumerate() {
        if let Some(Symbol::Nonterminal(head)) = symbol {
            let alternatives = facts.grammar.alternatives(head).iter();
            moves.extend(alternatives.map(|&production| Move::Expand { side, production }));
        }
    }
    match next {
        [Some(one), Some(other)] => moves.extend((one == other).then_some(Move::Share(one))),
        _ => moves.extend(facts.uses[race.root.index()].iter().map(|&at| Move::Widen(at))),
    }
    moves
}

/// The race after a move, and the number of terminals that the move fixes.
fn apply(facts: &Facts, race: &Race, step: Move) -> (Race, usize) {
    let Race { root, rests } = race;
    match step {
        Move::Share(symbol) => {
            let rests = rests.each_ref().map(|rest| rest[1..].to_vec());
            (Race { root: *root, rests }, facts.length(&[symbol]))
        }
        Move::Expand { side, production } => {
            let mut next = race.clone();
            next.rests[side] = [facts.body(production), &rests[side][1..]].concat();
            (next, 0)
        }
        Move::Widen(at) => {
            let root = facts.grammar.production(at.production).head;
            let rests = rests.each_ref().map(|rest| [rest, facts.after(at)].concat());
            (Race { root, rests }, facts.length(facts.before(at)))
        }
    }
}

/// The race's place in the queue; `None` if its sides cannot even agree on the next token.
fn estimate(facts: &Facts, contexts: &Contexts, race: &Race, length: usize) -> Option<usize> {
    let [one, other] = &race.rests;
    let next_tokens = |rest: &[Symbol]| -> TerminalSet {
        let mut tokens = facts.sets.first_of(rest);
        if facts.sets.all_nullable(rest) {
            tokens.union_with(facts.sets.follow(race.root));
        }
        tokens
    };
    if !next_tokens(one).intersects(&next_tokens(other)) {
        return None;
    }
    let to_come = facts.shortest.length(one)?.max(facts.shortest.length(other)?);
    let terminals = length.saturating_add(to_come).saturating_add(contexts.size(race.root)?);
    let settled = one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
    let symbols = one.len() + other.len() - settled;
    Some(terminals.saturating_mul(TERMINAL_WEIGHT).saturating_add(symbols))
}

/// Replays the moves that led to the visit `last` as two leftmost derivations.
fn trees(
    facts: &Facts,
    contexts: &Contexts,
    conflict: &Conflict,
    visits: &[Visit],
    last: usize,
) -> Option<[Tree; 2]> {
    let backwards: Vec<Move> =
        std::iter::successors(visits[last].reached_by, |&(index, _)| visits[index].reached_by)
            .map(|(_, step)| step)
            .collect();
    let race = &visits[last].race;
    let mut path = contexts.path(facts, race.root)?;
    let ending = [race.rests[0].clone(), facts.remainder(&path)].concat();
    path.extend(backwards.iter().filter_map(|step| match step {
        Move::Widen(at) => Some(at),
        _ => None,
    }));
    let tree = |this_side: usize| {
        let mut derivation = facts.descend(&path)?;
        derivation.push(conflict.productions[this_side]);
        for &step in backwards.iter().rev() {
            match step {
                Move::Share(symbol) => facts.derive(&[symbol], &mut derivation)?,
                Move::Expand { side, production } if side == this_side => {
                    derivation.push(production);
                }
                Move::Expand { .. } | Move::Widen(_) => {}
            }
        }
        facts.derive(&ending, &mut derivation)?;
        Tree::from_leftmost(facts.grammar, &derivation)
    };
    Some([tree(0)?, tree(1)?])
}
