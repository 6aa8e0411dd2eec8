//! The subset construction, over symbols and with markers.
//!
//! A state is a list of threads: what is left of the alternatives that the input so far could
//! belong to. Threads that share a first token are read in step if they begin with the same symbol,
//! and else have their leading nonterminal opened up. Each state becomes a part of the rule, whose
//! parameters are the values that its threads still need; a state met again is a loop.

use super::bounds::{Bounds, Room};
use super::facts::{EMPTY, Facts, MAX_EXTRA_REPEATS};
use super::history::{Handover, Lineage, Merge, Move, effect_places};
use super::prefix::{self, Factored};
use super::{Alternative, MarkedGrammar, Role, Selection, Sequence, Value};
use crate::{NonterminalId, Origin, TerminalSet};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// How much an attempt may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Factor prefixes that are spelled alike, and leave the rest to other means.
    Prefixes,
    /// Also open up nonterminals to find them.
    Substitution,
    /// Also open up a nonterminal that cannot tell where it ends.
    Sequences,
}

/// What is left of an alternative, and how it came about.
#[derive(Clone)]
pub(super) struct Thread {
    pub alternative: Alternative,
    lineage: Lineage,
}

/// A new alternative, and how it was made.
pub(super) type Made = (Alternative, Move);

impl Thread {
    /// The alternatives as the threads of their nonterminal.
    pub fn all(alternatives: Vec<Alternative>) -> Vec<Self> {
        let numbered = alternatives.into_iter().enumerate();
        let thread = |(thread, alternative)| Self {
            alternative,
            lineage: Lineage { thread, opened: Vec::new() },
        };
        numbered.map(thread).collect()
    }

    pub fn unchanged(self) -> Made {
        (self.alternative, Move { threads: vec![self.lineage], handover: None })
    }

    fn with(&self, body: Sequence, selection: Selection) -> Self {
        let alternative = Alternative { body, selection, ..self.alternative.clone() };
        Self { alternative, lineage: self.lineage.clone() }
    }
}

impl std::ops::Deref for Thread {
    type Target = Alternative;

    fn deref(&self) -> &Alternative {
        &self.alternative
    }
}

type ThreadKey = (Sequence, Selection);

/// The threads that one nonterminal has had so far.
struct Seen {
    nonterminal: NonterminalId,
    threads: HashMap<ThreadKey, Option<(Lineage, Origin)>>,
}

pub(super) struct Attempt<'a> {
    source: &'a MarkedGrammar,
    facts: &'a Facts,
    grammar: &'a mut MarkedGrammar,
    id: NonterminalId,
    reach: Reach,
    /// By its threads in sorted order: each state, and the place that each of those has in it.
    states: HashMap<Vec<ThreadKey>, (NonterminalId, Vec<usize>)>,
    pending: Vec<(NonterminalId, Vec<Thread>)>,
    /// The states that have been finished.
    pub moves: Vec<(NonterminalId, Vec<Move>)>,
    pub merges: Vec<Merge>,
    pub bounds: Bounds,
}

impl<'a> Attempt<'a> {
    /// It copies from `source`, which `facts` are about, and adds its states to `grammar`.
    pub fn new(
        (source, facts): (&'a MarkedGrammar, &'a Facts),
        grammar: &'a mut MarkedGrammar,
        id: NonterminalId,
        reach: Reach,
        bounds: Bounds,
    ) -> Self {
        let (states, pending, moves, merges) = Default::default();
        Self { source, facts, grammar, id, reach, states, pending, moves, merges, bounds }
    }

    /// Alternatives that do what `threads` do, without their conflicts.
    pub fn run(&mut self, threads: Vec<Thread>) -> Option<Vec<Made>> {
        let own = &self.source[self.id];
        // A thread that is just this nonterminal again adds nothing, as in `(a?)*`.
        let mut again = Sequence::with_parameters(own.parameters);
        again.finish_with(self.id, (0..own.parameters).map(Value).collect(), own.has_value);
        let again = HashMap::from([((again, Selection::default()), None)]);
        let seen = Seen { nonterminal: self.id, threads: again };
        let alternatives = self.alternatives(threads, own.parameters, seen)?;
        while let Some((state, threads)) = self.pending.pop() {
            let parameters = self.grammar[state].parameters;
            let seen = Seen { nonterminal: state, threads: HashMap::new() };
            let made = self.alternatives(threads, parameters, seen)?;
            let (alternatives, moves) = made.into_iter().unzip();
            self.grammar[state].alternatives = alternatives;
            self.moves.push((state, moves));
        }
        Some(alternatives)
    }

    /// Sorts the threads of one state into alternatives that one token tells apart.
    fn alternatives(
        &mut self,
        threads: Vec<Thread>,
        parameters: usize,
        mut seen: Seen,
    ) -> Option<Vec<Made>> {
        let mut alternatives = Vec::new();
        let threads = self.unseen(threads, parameters, &mut seen)?;
        let mut groups = overlapping(threads, self.facts);
        groups.reverse();
        while let Some(mut group) = groups.pop() {
            self.bounds.spend(group.len())?;
            if group.len() == 1 && !self.must_open(&group[0]) {
                alternatives.push(self.cut_at_clash(group.swap_remove(0))?);
            } else if let Some(merged) = self.merged(&group, parameters) {
                alternatives.push(merged?);
            } else if let Some(callees) = self.leads_to_open(&group) {
                let threads = self.opened(group, &callees, parameters, &mut seen)?;
                groups.extend(overlapping(threads, self.facts).into_iter().rev());
            } else if self.reach == Reach::Prefixes {
                for alike in by_lead(group) {
                    match self.merged(&alike, parameters) {
                        Some(merged) => alternatives.push(merged?),
                        None => alternatives.extend(alike.into_iter().map(Thread::unchanged)),
                    }
                }
            } else {
                // Two readings of the same input, unless `prefer` picks one.
                let all_done = group.iter().all(|thread| thread.body.lead().is_none());
                let preferred = group.iter().filter(|thread| thread.selection.preferred).count();
                (all_done && preferred == 1).then_some(())?;
                alternatives.extend(group.into_iter().map(Thread::unchanged));
            }
        }
        Some(alternatives)
    }

    /// Drops threads that no token selects, and those that do exactly what another does.
    fn unseen(
        &mut self,
        mut threads: Vec<Thread>,
        parameters: usize,
        seen: &mut Seen,
    ) -> Option<Vec<Thread>> {
        self.bounds.spend(threads.len())?;
        for thread in &threads {
            self.bounds.allow_length(&thread.body)?;
            let (repeats, unit) =
                (self.facts.extra_repeats(&thread.body), "added levels of nesting");
            self.bounds.check(repeats, MAX_EXTRA_REPEATS, unit, false)?;
        }
        threads.retain(|thread| !self.facts.first(thread).is_empty());
        threads.retain(|thread| {
            let key = (thread.body.renumbered(parameters, |v| v), thread.selection.clone());
            let (lineage, origin) = (thread.lineage.clone(), thread.origin);
            let (kept, other) = match seen.threads.entry(key) {
                Entry::Occupied(first) => first.get().clone().unzip(),
                Entry::Vacant(place) => return place.insert(Some((lineage, origin))).is_some(),
            };
            let (nonterminal, origins) = (seen.nonterminal, [other.unwrap_or(origin), origin]);
            self.merges.push(Merge { nonterminal, kept, dropped: lineage, origins });
            false
        });
        Some(threads)
    }

    fn clashes(&self, body: &Sequence, index: usize) -> bool {
        self.reach == Reach::Sequences && self.facts.clashes(body, index)
    }

    /// A guard is tested before the choice that opening its thread would add.
    fn must_open(&self, thread: &Alternative) -> bool {
        let Alternative { body, selection, .. } = thread;
        selection.guard.is_none() && body.lead().is_some_and(|lead| self.clashes(body, lead))
    }

    /// A lone thread, which hands over to a state at the first symbol that must be opened.
    fn cut_at_clash(&mut self, thread: Thread) -> Option<Made> {
        let clash = (0..thread.body.steps.len()).find(|&index| self.clashes(&thread.body, index));
        let Some(index) = clash else { return Some(thread.unchanged()) };
        let mut cut = thread.alternative.clone();
        let selection = Selection { pinned: cut.selection.pinned, ..Selection::default() };
        let rest = thread.with(cut.body.split_off(index), selection);
        let made = self.hand_over(&mut cut.body, vec![rest])?;
        Some((cut, made))
    }

    /// One alternative for a group with a common prefix; `Some(None)` when over the bounds.
    fn merged(&mut self, group: &[Thread], parameters: usize) -> Option<Option<Made>> {
        let first = &group[0];
        if group.len() == 1 || group.iter().any(|t| t.selection.gate != first.selection.gate) {
            return None;
        }
        // Threads that were left different tokens cannot be read in step.
        let only = first.selection.only.clone();
        let tokens = self.facts.first(first);
        let is_limited = group.iter().any(|thread| thread.selection.only.is_some());
        if is_limited && group.iter().any(|thread| self.facts.first(thread) != tokens) {
            return None;
        }
        let bodies: Vec<_> = group.iter().map(|thread| &thread.body).collect();
        let Factored { mut prefix, rests } =
            Factored::new(&bodies, parameters, self.facts, &|body, at| !self.clashes(body, at))?;
        let pinned = group.iter().any(|thread| thread.selection.pinned);
        let preferred = group.iter().any(|thread| thread.selection.preferred);
        let all_preferred = group.iter().all(|thread| thread.selection.preferred);
        let rests = group.iter().zip(rests).map(|(thread, body)| {
            let preferred = thread.selection.preferred && !all_preferred;
            let selection = Selection { preferred, pinned, ..Selection::default() };
            thread.with(body, selection)
        });
        let only = only.or_else(|| is_limited.then_some(tokens));
        let selection = Selection { preferred, pinned, only, ..first.selection.clone() };
        let handed_over = self.hand_over(&mut prefix, rests.collect());
        let merged = Alternative { body: prefix, origin: first.origin, selection, merged: true };
        Some(handed_over.map(|made| (merged, made)))
    }

    /// Ends `prefix` with a call to the state that has these threads.
    fn hand_over(&mut self, prefix: &mut Sequence, mut threads: Vec<Thread>) -> Option<Move> {
        let inputs =
            take_inputs_as_parameters(threads.iter_mut().map(|it| &mut it.alternative.body));
        // The same threads are the same state, in whatever order they were reached.
        let mut order: Vec<_> = (0..threads.len()).collect();
        order.sort_by_key(|&index| &threads[index].body);
        let key_of =
            |&index: &usize| (threads[index].body.clone(), threads[index].selection.clone());
        let key: Vec<_> = order.iter().map(key_of).collect();
        if !self.states.contains_key(&key) {
            self.bounds.allow_states(self.states.len() + 1)?;
            let state = self.grammar.add_part(self.id, inputs.len());
            self.states.insert(key.clone(), (state, order.clone()));
            let alternatives = threads.iter().map(|it| it.alternative.clone()).collect();
            self.pending.push((state, Thread::all(alternatives)));
        }
        let (state, ref places) = self.states[&key];
        let mut lineages: Vec<_> = threads.iter().map(|it| it.lineage.clone()).collect();
        for (&place, &index) in places.iter().zip(&order) {
            lineages[place] = threads[index].lineage.clone();
        }
        let handover =
            Handover { shared: prefix.symbols().count(), effects: effect_places(prefix), state };
        prefix.finish_with(state, inputs, self.grammar[state].has_value);
        Some(Move { threads: lineages, handover: Some(handover) })
    }

    /// The highest leading nonterminal, since opening it may lay bare the others' leads. With more
    /// room, also all that no other can lay bare: one at a time, `n` of them take `n²` steps.
    fn leads_to_open(&self, group: &[Thread]) -> Option<Vec<NonterminalId>> {
        let strategy = self.source[self.id].strategy;
        let mut leads: Vec<_> = (group.iter())
            .filter_map(|thread| thread.body.symbols().next()?.nonterminal())
            .filter(|_| self.reach != Reach::Prefixes)
            .filter(|&id| self.facts.can_expand(id, &self.source[id], strategy))
            .filter(|&id| self.source.is_adaptive(self.id) || !self.source.is_adaptive(id))
            .collect();
        let highest = leads.iter().copied().max_by_key(|&id| self.facts.height(id))?;
        if self.bounds.room == Room::Fixed {
            return Some(vec![highest]);
        }
        let is_below = self.facts.below(&leads);
        leads.retain(|&id| id == highest || !is_below[id.index()]);
        leads.sort_unstable();
        Some(leads)
    }

    /// The group with the `callees`, which are sorted, opened up wherever they lead.
    fn opened(
        &mut self,
        group: Vec<Thread>,
        callees: &[NonterminalId],
        parameters: usize,
        seen: &mut Seen,
    ) -> Option<Vec<Thread>> {
        let leads = |it: &Alternative| {
            it.body.leading_call().filter(|(_, callee)| callees.binary_search(callee).is_ok())
        };
        let mut claims = HashMap::<_, TerminalSet>::new();
        for thread in &group {
            let claim = claims.entry(leads(thread).map(|(_, callee)| callee)).or_default();
            claim.union_with(&self.facts.first(thread));
        }
        let contested = TerminalSet::shared_by(claims.values());
        let mut threads = Vec::new();
        for mut thread in group {
            let Some((lead, callee)) = leads(&thread) else {
                threads.push(thread);
                continue;
            };
            let opened = &self.source[callee];
            let is_worth_keeping = opened.role == Role::Rule || opened.alternatives.len() > 3;
            let can_keep_call = is_worth_keeping && !self.facts.analysis.is_nullable(callee);
            // On the tokens that nobody else wants, the call can stay a call.
            let first = self.facts.first(&thread);
            let (shared, own) = (first.intersection(&contested), first.difference(&contested));
            let mut new = Vec::new();
            if can_keep_call && !shared.is_empty() && !own.is_empty() {
                let selection = Selection { only: Some(own), ..thread.selection.clone() };
                new.push(thread.with(thread.body.clone(), selection));
                thread.alternative.selection.only = Some(shared);
            }
            for (index, inner) in opened.alternatives.iter().enumerate() {
                self.bounds.note_opened((callee, index), &inner.body);
                let mut joined = prefix::joined(&thread, lead, inner, opened);
                if inner.selection.pinned && !self.facts.first(&joined).is_empty() {
                    return None;
                }
                self.drop_idle_limit(&mut joined);
                let mut lineage = thread.lineage.clone();
                lineage.opened.push((callee, index));
                new.push(Thread { alternative: joined, lineage });
            }
            threads.extend(self.unseen(new, parameters, seen)?);
        }
        Some(threads)
    }

    fn drop_idle_limit(&self, thread: &mut Alternative) {
        let all = self.facts.first_from(&thread.body, 0);
        thread.selection.only.take_if(|only| all.difference(only).is_empty());
    }
}

/// Renumbers the values that the bodies take from outside as parameters, and gives those values.
pub(super) fn take_inputs_as_parameters<'a>(
    bodies: impl Iterator<Item = &'a mut Sequence>,
) -> Vec<Value> {
    let (bodies, mut inputs) = (Vec::from_iter(bodies), Vec::new());
    bodies.iter().for_each(|body| body.add_inputs(&mut inputs));
    let position = |value| Value(inputs.iter().take_while(|&&input| input != value).count());
    for body in bodies {
        *body = body.renumbered(inputs.len(), position);
    }
    inputs
}

/// Groups the threads that share a first token, or can both be empty, directly or through others.
/// A guarded thread stands alone.
pub(super) fn overlapping(threads: Vec<Thread>, facts: &Facts) -> Vec<Vec<Thread>> {
    let mut groups: Vec<(TerminalSet, Vec<(usize, Thread)>)> = Vec::new();
    let mut claimed = TerminalSet::new();
    for (order, thread) in threads.into_iter().enumerate() {
        let is_guarded = thread.selection.guard.is_some();
        let first = if is_guarded { TerminalSet::new() } else { facts.first(&thread) };
        let (mut tokens, mut members) = (first.clone(), vec![(order, thread)]);
        if claimed.intersects(&first) {
            for (more, mut others) in groups.extract_if(.., |(tokens, _)| tokens.intersects(&first))
            {
                tokens.union_with(&more);
                others.append(&mut members);
                members = others;
            }
        }
        claimed.union_with(&first);
        groups.push((tokens, members));
    }
    groups.iter_mut().for_each(|(_, members)| members.sort_by_key(|&(order, _)| order));
    groups.sort_by_key(|(tokens, members)| {
        (tokens.len() == 1 && tokens.contains(EMPTY), members[0].0)
    });
    let threads_of = |members: Vec<(_, _)>| members.into_iter().map(|(_, thread)| thread).collect();
    groups.into_iter().map(|(_, members)| threads_of(members)).collect()
}

fn by_lead(threads: Vec<Thread>) -> Vec<Vec<Thread>> {
    let mut groups: Vec<Vec<Thread>> = Vec::new();
    for thread in threads {
        let lead = thread.body.symbols().next();
        match groups.iter_mut().find(|group| group[0].body.symbols().next() == lead) {
            Some(group) => group.push(thread),
            None => groups.push(vec![thread]),
        }
    }
    groups
}
