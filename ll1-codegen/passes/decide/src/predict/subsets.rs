//! The subset construction: a state of an automaton is the set of readings that are still alive.

use super::minimise::minimise;
use super::moves::{Exhausted, Front, Move, Mover, Reading};
use super::openings::Openings;
use super::stacks::{Callers, Stack, Stacks, Top};
use super::{Automaton, Next};
use crate::decide::{Decided, SoftKeyword};
use crate::table::Row;
use indexmap::{IndexMap, IndexSet};
use ll1_core::TerminalSet;
use std::rc::Rc;

/// What one automaton may have and cost. States that are nearer the start are made first, and what
/// lies beyond them is searched.
const MAX_STATES: usize = 48;
const MAX_WORK: usize = 12_000;
/// How far out the callers are followed, while each has only one.
const MAX_KNOWN_CALLERS: usize = 8;

type Edges = Vec<(TerminalSet, Next)>;

pub(super) struct Builder<'a> {
    mover: Mover<'a>,
    /// The readings of each state of the automaton in hand. State 0 has none.
    states: IndexSet<Vec<Reading>>,
}

impl<'a> Builder<'a> {
    pub fn new(decided: &'a Decided<'a>, rows: &'a [Row], soft: &'a [SoftKeyword]) -> Self {
        let (openings, callers) = (Openings::new(decided, rows, soft), Callers::new(rows));
        let stacks = Stacks::default();
        let mover = Mover { rows, openings, callers, stacks, work_left: 0, choice: None };
        Self { mover, states: IndexSet::new() }
    }

    /// For the `contested` tokens of a row.
    pub fn automaton(&mut self, row: usize, contested: TerminalSet) -> Automaton {
        let entries = &self.mover.rows[row].alternatives;
        self.mover.stacks = Stacks::default();
        self.mover.work_left = MAX_WORK + 16 * entries.len();
        self.states = IndexSet::from([Vec::new()]);
        let first = self.first_edges(row, &contested);
        let mut states = vec![first.unwrap_or_else(|_| vec![(contested, Next::Search)])];
        while let Some(readings) = self.states.get_index(states.len()).cloned()
            && let Ok(edges) = self.edges(&readings)
        {
            states.push(edges);
        }
        let made = states.len();
        for (_, next) in states.iter_mut().flatten() {
            *next = match *next {
                Next::Take(position) => Next::Take(entries[position].index),
                Next::State(state) if state < made => Next::State(state),
                _ => Next::Search,
            };
        }
        minimise(Automaton { states })
    }

    /// What is known to come after the row.
    fn context(&mut self, mut row: usize) -> Stack {
        let mut rests = Vec::new();
        while rests.len() < MAX_KNOWN_CALLERS {
            let after = self.mover.callers.after(row);
            let (&[only], false) = (&after.rests[..], after.can_end_input) else { break };
            rests.push(only);
            row = only.row;
        }
        let bottom = self.mover.stacks.with_top(Top::OwnCaller(row));
        self.mover.stacks.push(bottom, rests.into_iter().rev())
    }

    fn first_edges(&mut self, row: usize, contested: &TerminalSet) -> Result<Edges, Exhausted> {
        let (stack, entries) = (self.context(row), &self.mover.rows[row].alternatives);
        let (mut fronts, mut empty) = (Vec::new(), Vec::new());
        for (alternative, entry) in entries.iter().enumerate() {
            if entry.condition.is_none() && entry.guide.intersects(contested) {
                let opening =
                    self.mover.openings.of_alternatives(row, alternative..alternative + 1);
                let reading = Reading { alternative, stack, is_sure: true };
                empty.extend(opening.empty.map(|is_sure| Reading { is_sure, ..reading }));
                fronts.push(Front::Symbol(Rc::new(opening), reading));
            }
        }
        self.mover.choice = Some(row);
        let moves = self.mover.fronts(&empty).and_then(|mut more| {
            fronts.append(&mut more);
            self.mover.moves(&fronts, contested)
        });
        self.mover.choice = None;
        let mut moves = moves?;
        for Move { tokens, to } in &mut moves {
            let alternative = to.map_or_else(|alternative| alternative, |it| it.alternative);
            *tokens = tokens.intersection(&entries[alternative].guide);
        }
        let mut edges = self.by_token(&moves)?;
        // The guide sets are wider than the truth where an operator may not come.
        let unread = edges.iter().fold(contested.clone(), |left, it| left.difference(&it.0));
        edges.extend((!unread.is_empty()).then_some((unread, Next::Search)));
        Ok(edges)
    }

    fn edges(&mut self, readings: &[Reading]) -> Result<Edges, Exhausted> {
        let fronts = self.mover.fronts(readings)?;
        let tokens = self.mover.tokens(&fronts);
        let contested = TerminalSet::shared_by(tokens.values());
        let moves = self.mover.moves(&fronts, &contested)?;
        let mut edges = self.by_token(&moves)?;
        let own = tokens.iter().map(|(&it, all)| (all.difference(&contested), Next::Take(it)));
        edges.extend(own.filter(|(tokens, _)| !tokens.is_empty()));
        Ok(edges)
    }

    /// An edge for each class of tokens that make the same moves.
    fn by_token(&mut self, moves: &[Move]) -> Result<Edges, Exhausted> {
        let mut alike = IndexMap::<_, Vec<_>>::new();
        for Move { tokens, to } in moves.iter().filter(|it| !it.tokens.is_empty()) {
            alike.entry(tokens).or_default().push(*to);
        }
        let mut classes: Vec<(TerminalSet, Vec<_>)> = Vec::new();
        for (tokens, targets) in alike {
            self.mover.spend(1 + classes.len() / 16)?;
            let mut left = tokens.clone();
            for index in 0..classes.len() {
                let (class, members) = &mut classes[index];
                if class.intersects(&left) {
                    let outside = (class.difference(&left), members.clone());
                    (*class, left) = (class.intersection(&left), left.difference(class));
                    members.extend(&targets);
                    self.mover.spend(members.len() / 4)?;
                    classes.extend(Some(outside).filter(|(tokens, _)| !tokens.is_empty()));
                }
            }
            classes.extend((!left.is_empty()).then_some((left, targets)));
        }
        Ok(classes.into_iter().map(|(tokens, targets)| (tokens, self.next(targets))).collect())
    }

    /// Where these readings lead. An `Err` is an alternative whose reading is not known.
    fn next(&mut self, targets: Vec<Result<Reading, usize>>) -> Next {
        let mut readings: Vec<_> = targets.iter().copied().flatten().collect();
        readings.sort_unstable_by_key(|it| (it.alternative, it.stack, !it.is_sure));
        readings.dedup_by_key(|it| (it.alternative, it.stack));
        // Two alternatives with one stack go on alike, and no further token tells them apart.
        let (mut first_with, mut is_stuck) = (IndexMap::new(), false);
        readings.retain(|reading| {
            let first = *first_with.entry(reading.stack).or_insert(*reading);
            is_stuck |= first != *reading && !first.is_sure;
            first == *reading || !first.is_sure
        });
        let unknown: Vec<_> = targets.iter().filter_map(|it| it.err()).collect();
        let mut alive = readings.iter().map(|it| it.alternative).chain(unknown.iter().copied());
        if let Some(first) = alive.next()
            && alive.all(|it| it == first)
        {
            return Next::Take(first);
        }
        if let Some(known) = self.states.get_index_of(&readings).filter(|_| unknown.is_empty()) {
            return Next::State(known);
        }
        let nests = || readings.iter().any(|it| self.mover.stacks.nests(it.stack));
        if is_stuck || !unknown.is_empty() || self.states.len() == MAX_STATES || nests() {
            return Next::Search;
        }
        Next::State(self.states.insert_full(readings).0)
    }
}
