//! Removes left recursion with the left-corner transform.
//!
//! For each rule `A` on a cycle, the part `A/B` means "a `B` has been read at the front of an `A`",
//! and takes that `B`'s value:
//!
//! ```text
//! A   -> β A/B     for B -> β, where β begins outside the cycle
//! A/B -> γ A/C     for C -> B γ
//! A/A -> ε
//! ```
//!
//! The parts call each other only at their ends, so they are loops. For direct left recursion this
//! is the textbook's `A -> β A'`, `A' -> γ A' | ε`.

use super::bounds::{Left, Stop};
use super::facts::Facts;
use super::history::{AlternativeId, Corner, RemovedCycle};
use super::{Alternative, MarkedGrammar, Marker, Op, Role, Sequence, Timing, Value};
use crate::{NonterminalId, Symbol, TooLarge};

/// The most productions that one cycle may grow to.
const MAX_PRODUCTIONS: usize = 20_000;

pub(super) fn remove_left_recursion(grammar: &mut MarkedGrammar) -> Vec<RemovedCycle> {
    let facts = Facts::new(grammar);
    let before = grammar.clone();
    let mut rewritten = Vec::new();
    for members in &facts.cycles.members {
        let members: Vec<_> = members.iter().map(|&index| NonterminalId::new(index)).collect();
        if members.iter().any(|&id| grammar.is_adaptive(id)) {
            members.iter().for_each(|&id| grammar.make_adaptive(grammar[id].owner));
        }
        let wanted = members.iter().any(|&id| grammar[id].rewrite);
        if !wanted || !facts.is_left_recursive(members[0]) {
            continue;
        }
        let rules = members.iter().filter(|&&id| grammar[id].role == Role::Rule).count();
        // Each rule of the cycle gets a copy of every production.
        let mut budget = Some(MAX_PRODUCTIONS / rules.max(1));
        if let Some(cycle) = Cycle::read(grammar, &facts, &members, &mut budget) {
            let first_part = grammar.ids().len();
            let removed =
                RemovedCycle { members, first_part, alternatives: cycle.rewrite(grammar) };
            rewritten.push((removed, cycle.rules, first_part..grammar.ids().len()));
        } else if budget.is_none() {
            let unit = "productions for one cycle of left recursion";
            let (rule, limit) =
                (grammar[members[0]].owner, TooLarge { limit: MAX_PRODUCTIONS, unit });
            grammar.stops.push(Stop {
                rule,
                limit,
                may_yield: false,
                left: Left::Recursion(members),
            });
        }
    }
    // Recursion behind a prefix that can be empty survives. It is best explained as written.
    let facts = Facts::new(grammar);
    let mut kept = Vec::new();
    for (removed, rules, parts) in rewritten {
        let mut all = rules.iter().copied().chain(parts.map(NonterminalId::new));
        if all.any(|id| facts.is_left_recursive(id)) {
            rules.into_iter().for_each(|id| grammar[id] = before[id].clone());
        } else {
            kept.push(removed);
        }
    }
    kept
}

/// Removes the same cycles from the same productions with other markers, or gives a rule in which
/// an effect stands before the recursion.
pub(super) fn repeat(
    grammar: &mut MarkedGrammar,
    cycles: &[RemovedCycle],
) -> Result<(), NonterminalId> {
    if cycles.is_empty() {
        return Ok(());
    }
    let facts = Facts::new(grammar);
    for RemovedCycle { members, first_part, .. } in cycles {
        grammar.pad_to(*first_part);
        match Cycle::read(grammar, &facts, members, &mut Some(usize::MAX)) {
            Some(cycle) => _ = cycle.rewrite(grammar),
            None if facts.analysis.is_reachable(members[0]) => {
                return Err(grammar[members[0]].owner);
            }
            None => {}
        }
    }
    Ok(())
}

/// An alternative, and the written ones that it was put together from, outermost first.
type Flat = (Alternative, Vec<AlternativeId>);

struct Cycle {
    rules: Vec<NonterminalId>,
    /// Runs of alternatives that begin outside the cycle, each with the index of its rule.
    bases: Vec<(usize, Vec<Flat>)>,
    extensions: Vec<Extension>,
    /// For each rule of an adaptive cycle, those in their written order.
    outlines: Option<Vec<Vec<Piece>>>,
    /// The markers that note where a recursive alternative begins, which is where the goal does.
    openings: Vec<Marker>,
}

/// An index into a cycle's bases or extensions.
#[derive(Clone, Copy)]
enum Piece {
    Base(usize),
    Extension(usize),
}

/// `head -> corner γ`, as indices into the cycle's rules.
struct Extension {
    head: usize,
    corner: usize,
    alternative: Alternative,
    written: Vec<AlternativeId>,
}

impl Cycle {
    /// `budget` counts productions, and is `None` once it has run out.
    fn read(
        grammar: &MarkedGrammar,
        facts: &Facts,
        members: &[NonterminalId],
        budget: &mut Option<usize>,
    ) -> Option<Self> {
        let is_rule = |id: &NonterminalId| grammar[*id].role == Role::Rule;
        let rules: Vec<_> = members.iter().copied().filter(is_rule).collect();
        let (mut bases, mut extensions, mut openings) = (Vec::new(), Vec::new(), Vec::new());
        let is_adaptive = members.iter().any(|&id| grammar.is_adaptive(id));
        let mut outlines = vec![Vec::new(); rules.len()];
        for (head, &rule) in rules.iter().enumerate() {
            let mut run = None;
            for (alternative, written) in flattened(grammar, facts, members, rule, budget)? {
                let Alternative { body, selection, .. } = &alternative;
                let lead = body.leading_call();
                let corner = lead.and_then(|(_, id)| rules.binary_search(&id).ok());
                if selection.pinned || body.symbols().any(|s| is_sealed_part(grammar, rule, s)) {
                    return None;
                }
                let (Some((lead, _)), Some(corner)) = (lead, corner) else {
                    let run = *run.get_or_insert_with(|| {
                        outlines[head].push(Piece::Base(bases.len()));
                        bases.push((head, Vec::new()));
                        bases.len() - 1
                    });
                    bases[run].1.push((alternative, written));
                    continue;
                };
                for step in &body.steps[..lead] {
                    match step.op {
                        Op::Marker(Marker { timing: Timing::Effect, .. }) => return None,
                        Op::Marker(Marker { timing: Timing::Pure | Timing::Loose, .. })
                        | Op::Symbol(_) => {}
                        Op::Marker(marker) if openings.contains(&marker) => {}
                        Op::Marker(marker) => openings.push(marker),
                    }
                }
                // The other rule's bases come between those before this and those after it.
                run = run.filter(|_| !is_adaptive || corner == head);
                outlines[head].push(Piece::Extension(extensions.len()));
                extensions.push(Extension { head, corner, alternative, written });
            }
        }
        let outlines = is_adaptive.then_some(outlines);
        (!bases.is_empty()).then_some(Self { rules, bases, extensions, outlines, openings })
    }

    /// The bases and extensions as `goal` is to try them. An adaptive choice takes the first that
    /// fits, so there they come as they are met on the way down from `goal`.
    fn order(&self, goal: usize) -> Vec<Piece> {
        let Some(outlines) = &self.outlines else {
            let bases = (0..self.bases.len()).map(Piece::Base);
            return bases.chain((0..self.extensions.len()).map(Piece::Extension)).collect();
        };
        let mut is_entered = vec![false; self.rules.len()];
        is_entered[goal] = true;
        let (mut order, mut work) = (Vec::new(), Vec::from_iter(outlines[goal].iter().rev()));
        while let Some(&piece) = work.pop() {
            order.push(piece);
            if let Piece::Extension(index) = piece {
                let corner = self.extensions[index].corner;
                if !std::mem::replace(&mut is_entered[corner], true) {
                    work.extend(outlines[corner].iter().rev());
                }
            }
        }
        order
    }

    /// Gives what each new alternative stands for, those of one nonterminal in their order.
    fn rewrite(&self, grammar: &mut MarkedGrammar) -> Vec<(AlternativeId, Corner)> {
        let strategy = self.rules.iter().map(|&id| grammar[id].strategy).max();
        for &rule in &self.rules {
            grammar[rule].rewrite = true;
            grammar[rule].strategy = strategy.unwrap_or(grammar[rule].strategy);
        }
        let mut made = Vec::new();
        let mut add = |grammar: &mut MarkedGrammar, id: NonterminalId, alternative, corner| {
            made.push(((id, grammar[id].alternatives.len()), corner));
            grammar[id].alternatives.push(alternative);
        };
        let bases = (0..self.bases.len()).map(|index| self.single_base(grammar, index, &mut add));
        let bases: Vec<_> = bases.collect();
        for (goal_index, &goal) in self.rules.iter().enumerate() {
            let has_value = grammar[goal].has_value;
            let mut after = Vec::new();
            for &corner in &self.rules {
                let parameters = self.openings.len() + usize::from(grammar[corner].has_value);
                after.push(grammar.add_part(goal, parameters));
            }
            let hand_over = |mut alternative: Alternative, openings: Vec<Value>, next| {
                let arguments = openings.into_iter().chain(alternative.body.result).collect();
                alternative.body.finish_with(next, arguments, has_value);
                alternative
            };
            grammar[goal].alternatives.clear();
            let order = self.order(goal_index);
            for &piece in &order {
                let Piece::Base(index) = piece else { continue };
                let ((base, written), next) = (bases[index].clone(), after[self.bases[index].0]);
                let (alternative, openings) = self.opened(base);
                add(grammar, goal, hand_over(alternative, openings, next), Corner::Entry(written));
            }
            for &piece in &order {
                let Piece::Extension(index) = piece else { continue };
                let extension = &self.extensions[index];
                let part = after[extension.corner];
                let rest = self.without_corner(&extension.alternative, grammar[part].parameters);
                let openings = (0..self.openings.len()).map(Value).collect();
                let alternative = hand_over(rest, openings, after[extension.head]);
                add(grammar, part, alternative, Corner::Extension(extension.written.clone()));
            }
            let origin = grammar[goal].alternatives[0].origin;
            let part = after[goal_index];
            let mut done = Sequence::with_parameters(grammar[part].parameters);
            done.result = has_value.then_some(Value(self.openings.len()));
            // It stands for no one alternative, so it borrows an origin as a merged one does.
            let exit = Alternative { merged: true, ..Alternative::new(done, origin) };
            add(grammar, part, exit, Corner::Exit);
        }
        made
    }

    /// A run of base alternatives as one alternative, so that the loop is written once.
    fn single_base(
        &self,
        grammar: &mut MarkedGrammar,
        index: usize,
        add: &mut dyn FnMut(&mut MarkedGrammar, NonterminalId, Alternative, Corner),
    ) -> Flat {
        let (rule, bases) = &self.bases[index];
        let is_plain = |a: &Alternative| a.selection.guard.is_none();
        if bases.len() == 1 && is_plain(&bases[0].0) {
            return bases[0].clone();
        }
        let origin = bases[0].0.origin;
        let group = grammar.add_part(self.rules[*rule], 0);
        for (base, written) in bases.clone() {
            add(grammar, group, base, Corner::Base(written));
        }
        let mut body = Sequence::default();
        body.finish_with(group, Vec::new(), grammar[group].has_value);
        (Alternative { merged: true, ..Alternative::new(body, origin) }, Vec::new())
    }

    /// The alternative with the opening markers before it, and their values.
    fn opened(&self, mut alternative: Alternative) -> (Alternative, Vec<Value>) {
        let body = &mut alternative.body;
        let values = self.openings.iter().map(|&m| body.push(Op::Marker(m), Vec::new())).collect();
        body.steps.rotate_right(self.openings.len());
        (alternative, values)
    }

    /// `γ` of `corner γ`, taking the openings and the corner's value as parameters.
    fn without_corner(&self, alternative: &Alternative, parameters: usize) -> Alternative {
        let mut body = alternative.body.renumbered(parameters, |value| value);
        let front = body.lead().map_or(0, |lead| lead + 1);
        let mut pure = Vec::new();
        let mut replaced = Vec::new();
        for step in body.steps.drain(..front) {
            match self.openings.iter().position(|&marker| step.op == Op::Marker(marker)) {
                Some(opening) => replaced.push((step.out, Value(opening))),
                None if step.symbol().is_some() => {
                    replaced.push((step.out, Value(self.openings.len())));
                }
                None => pure.push(step),
            }
        }
        body.steps.splice(..0, pure);
        for (old, new) in replaced.into_iter().filter(|(_, new)| new.0 < parameters) {
            body.replace(old, new);
        }
        Alternative { body, ..alternative.clone() }
    }
}

/// Whether `rule` hands over to a part of itself that must stay as it is.
fn is_sealed_part(grammar: &MarkedGrammar, rule: NonterminalId, symbol: Symbol) -> bool {
    symbol.nonterminal().is_some_and(|id| grammar[id].sealed && grammar[id].owner == rule)
}

/// The rule's alternatives, with the groups and repetitions that hide the recursion opened up.
fn flattened(
    grammar: &MarkedGrammar,
    facts: &Facts,
    members: &[NonterminalId],
    rule: NonterminalId,
    budget: &mut Option<usize>,
) -> Option<Vec<Flat>> {
    let hides_recursion = |id: NonterminalId| match members.binary_search(&id) {
        Ok(_) => grammar[id].role != Role::Rule,
        Err(_) => facts.analysis.first(id).is_empty() && !facts.is_left_recursive(id),
    };
    let own = grammar[rule].alternatives.iter().enumerate().rev();
    let mut work: Vec<_> = own.map(|(number, it)| (it.clone(), vec![(rule, number)])).collect();
    let mut flat = Vec::new();
    while let Some((outer, written)) = work.pop() {
        *budget = (*budget)?.checked_sub(1 + outer.body.steps.len() / 16);
        (*budget)?;
        let lead = outer.body.leading_call();
        let Some((index, callee)) = lead.filter(|&(_, id)| hides_recursion(id)) else {
            flat.push((outer, written));
            continue;
        };
        for (number, inner) in grammar[callee].alternatives.iter().enumerate().rev() {
            let mut joined = super::prefix::joined(&outer, index, inner, &grammar[callee]);
            match (outer.selection.guard, inner.selection.guard) {
                (Some(_), Some(_)) => return None,
                (outer, inner) => joined.selection.guard = outer.or(inner),
            }
            work.push((joined, [&written[..], &[(callee, number)]].concat()));
        }
    }
    Some(flat)
}
