//! Removing left recursion: Paull's algorithm, as in the Dragon Book, within each group of rules
//! that can begin with one another.
//!
//! The book's version needs a grammar without empty rules and cycles. Here recursion behind empty
//! symbols is first brought to the front, and a cycle is dropped when it shows as `A -> A α` with
//! an `α` that can be empty.

use super::draft::Draft;
use super::non_empty::NonEmpty;
use super::restore::Recipe;
use super::{Action, Error};
use crate::{Analysis, LeftRecursion, NonterminalId, Symbol, TooLarge, graph};

pub(super) fn remove(draft: &mut Draft) -> Result<(), Error> {
    let given = draft.current();
    let analysis = Analysis::new(&given);
    let recursion = LeftRecursion::new(&given, &analysis);
    if recursion.is_empty() {
        return Ok(());
    }
    if analysis.unproductive().any(|id| recursion.contains(id)) {
        drop_unproductive(draft, &analysis)?;
    }
    let mut non_empty = NonEmpty::new(&given, &analysis);
    // The non-empty twin of a left-recursive rule is left-recursive too, hence the further passes.
    loop {
        let grammar = draft.current();
        let recursion = LeftRecursion::new(&grammar, &Analysis::new(&grammar));
        if recursion.is_empty() {
            return Ok(drop_unused(draft, &analysis)?);
        }
        let mut exposed = false;
        for group in recursion.groups() {
            exposed |= expose(draft, &mut non_empty, group)?;
        }
        if !exposed {
            for group in recursion.groups() {
                remove_from_group(draft, &mut non_empty, group)?;
            }
        }
    }
}

/// A rule like `A -> A a` has no right-recursive form: it goes, with all that needs it.
fn drop_unproductive(draft: &mut Draft, analysis: &Analysis) -> Result<(), Error> {
    let history = draft.history();
    if let Some(&start) = history.starts().iter().find(|&&start| !analysis.is_productive(start)) {
        return Err(Error::NoSentence(history.nonterminal_name(start).into()));
    }
    for head in draft.order() {
        let all = draft.alternatives(head);
        let mut kept = all.clone();
        kept.retain(|&id| analysis.all_productive(draft.body(id)));
        if kept.is_empty() {
            draft.drop_rule(head, Action::DropUnproductive)?;
        } else if kept != all {
            draft.replace(head, kept, Action::DropUnproductive)?;
        }
    }
    Ok(())
}

/// Leaves members of the group in leading places only at the very front, and says whether any
/// stood further back.
fn expose(
    draft: &mut Draft,
    non_empty: &mut NonEmpty,
    group: &[NonterminalId],
) -> Result<bool, TooLarge> {
    let in_group = |s: &Symbol| s.nonterminal().is_some_and(|id| group.binary_search(&id).is_ok());
    let mut any = false;
    for &head in group {
        let (mut alternatives, mut changed) = (Vec::new(), false);
        for id in draft.alternatives(head) {
            let body = draft.body(id);
            let leading = &body[..body.len().min(non_empty.nullable_prefix(body) + 1)];
            let Some(hidden @ 1..) = leading.iter().rposition(in_group) else {
                alternatives.push(id);
                continue;
            };
            let bare = body[hidden..].to_vec();
            for solid in 0..hidden {
                alternatives.extend(non_empty.case(draft, head, id, 0..solid)?);
            }
            let recipe = Recipe::Shortened { whole: id, omitted: 0..hidden };
            alternatives.push(draft.add(head, bare, id, recipe)?);
            changed = true;
        }
        if changed {
            draft.replace(head, alternatives, Action::ExposeRecursion)?;
            any = true;
        }
    }
    non_empty.define_twins(draft)?;
    Ok(any)
}

fn remove_from_group(
    draft: &mut Draft,
    non_empty: &mut NonEmpty,
    group: &[NonterminalId],
) -> Result<(), TooLarge> {
    for (index, &head) in group.iter().enumerate() {
        // An earlier rule begins only with later ones, so taking the earliest first ends.
        while let Some(earlier) = earliest_corner(draft, head, &group[..index]) {
            substitute(draft, head, earlier)?;
        }
        drop_cycles(draft, non_empty, head)?;
        if let Some(tail) = remove_direct(draft, head)? {
            non_empty.add_repetition(tail);
        }
    }
    Ok(())
}

fn earliest_corner(
    draft: &Draft,
    head: NonterminalId,
    among: &[NonterminalId],
) -> Option<NonterminalId> {
    let alternatives = draft.alternatives(head).into_iter();
    let corners = alternatives.filter_map(|id| draft.body(id).first()?.nonterminal());
    corners.filter(|corner| among.binary_search(corner).is_ok()).min()
}

fn substitute(draft: &mut Draft, head: NonterminalId, used: NonterminalId) -> Result<(), TooLarge> {
    let mut alternatives = Vec::new();
    for outer in draft.alternatives(head) {
        if draft.body(outer).first() != Some(&Symbol::Nonterminal(used)) {
            alternatives.push(outer);
            continue;
        }
        for inner in draft.alternatives(used) {
            let body = [draft.body(inner), &draft.body(outer)[1..]].concat();
            alternatives.push(draft.add(
                head,
                body,
                outer,
                Recipe::Substituted { outer, inner },
            )?);
        }
    }
    draft.replace(head, alternatives, Action::Substitute(used))
}

/// Makes `α` non-empty in every `A -> A α`; otherwise `A' -> α A'` would be left-recursive.
fn drop_cycles(
    draft: &mut Draft,
    non_empty: &mut NonEmpty,
    head: NonterminalId,
) -> Result<(), TooLarge> {
    let mut alternatives = Vec::new();
    for id in draft.alternatives(head) {
        match draft.body(id) {
            [Symbol::Nonterminal(first), rest @ ..]
                if *first == head && non_empty.nullable_prefix(rest) == rest.len() =>
            {
                alternatives.extend(non_empty.cases(draft, head, id, 1)?);
            }
            _ => alternatives.push(id),
        }
    }
    if alternatives != draft.alternatives(head) {
        draft.replace(head, alternatives, Action::DropCycle)?;
    }
    non_empty.define_twins(draft)
}

/// Returns the new rule, if one was needed.
fn remove_direct(
    draft: &mut Draft,
    head: NonterminalId,
) -> Result<Option<NonterminalId>, TooLarge> {
    let (recursive, seeds): (Vec<_>, Vec<_>) = (draft.alternatives(head).into_iter())
        .partition(|&id| draft.body(id).first() == Some(&Symbol::Nonterminal(head)));
    let Some(&first_recursive) = recursive.first() else { return Ok(None) };
    let tail = draft.add_helper(head)?;
    let then_tail = |symbols: &[Symbol]| [symbols, &[Symbol::Nonterminal(tail)]].concat();

    let mut rounds = Vec::new();
    for id in recursive {
        rounds.push(draft.add(
            tail,
            then_tail(&draft.body(id)[1..]),
            id,
            Recipe::Tail(Some(id)),
        )?);
    }
    rounds.push(draft.add(tail, Vec::new(), first_recursive, Recipe::Tail(None))?);
    draft.set(tail, rounds);

    let mut alternatives = Vec::new();
    for id in seeds {
        alternatives.push(draft.add(head, then_tail(draft.body(id)), id, Recipe::Seed(id))?);
    }
    draft.replace(head, alternatives, Action::RemoveDirectRecursion(tail))?;
    Ok(Some(tail))
}

/// Drops the rules that the rewrite has cut off. Those that were unreachable as given stay.
fn drop_unused(draft: &mut Draft, given: &Analysis) -> Result<(), TooLarge> {
    let grammar = draft.current();
    let roots = grammar.starts().iter().copied().chain(given.unreachable());
    let used = graph::reachable(&grammar.uses(), roots.map(NonterminalId::index));
    let mut unused = draft.order().into_iter().filter(|head| !used[head.index()]);
    unused.try_for_each(|head| draft.drop_rule(head, Action::DropUnused))
}
