//! The decided grammar as the table that the walker reads, in a generated parser or in the
//! interpreter.
//!
//! A row is a nonterminal, but for one thing: after `a < b`, a second `#[nonassoc]` `<` may not come,
//! and must not be among the expected tokens. So a nonterminal has a row for each set of such
//! operators that can be waiting there, and a row leaves out the alternatives that they forbid.

use crate::decide::{Decided, Method};
use crate::lower::Mark;
use crate::predict::{Automaton, Next};
use indexmap::IndexSet;
use ll1_core::graph::{Components, reachable};
use ll1_core::marked::{Alternative, Op};
use ll1_core::{NonterminalId, Symbol, TerminalId, TerminalSet};

/// The first rows are the entry points, in order.
#[derive(Clone)]
pub struct Table {
    /// Rows refer to each other by their index here.
    pub rows: Vec<Row>,
    /// For each nonterminal that has any, the row with the fewest waiting operators.
    open_rows: Vec<Option<usize>>,
}

/// A choice among alternatives.
#[derive(Clone)]
pub struct Row {
    /// `None` for an entry point, which only calls its rule.
    pub nonterminal: Option<NonterminalId>,
    /// The name of the rule that it is, or is a part of.
    pub rule: String,
    /// The live alternatives, in order.
    pub alternatives: Vec<Entry>,
    /// How one of them is chosen.
    pub method: RowMethod,
    /// Where operators are waiting, the row without them, on which the choice is really made.
    pub open_row: Option<usize>,
    /// The floors of those operators.
    pub floors: Vec<usize>,
    /// See [`Decision::commits`](crate::Decision::commits).
    pub commits: bool,
}

impl Row {
    /// A row without waiting operators, whose choice commits if it has a condition or a trial.
    pub fn new(id: Option<NonterminalId>, alternatives: Vec<Entry>, method: RowMethod) -> Self {
        let commits = !matches!(method, RowMethod::OneToken)
            || alternatives.iter().any(|it| it.condition.is_some());
        let rule = String::new();
        Self {
            nonterminal: id,
            rule,
            alternatives,
            method,
            open_row: None,
            floors: Vec::new(),
            commits,
        }
    }
}

/// A [`Method`] as a list.
#[derive(Clone)]
pub enum RowMethod {
    /// By the guide sets.
    OneToken,
    /// The most tokens looked at, and the tokens in turn that lead to each of the row's alternatives.
    Lookahead(usize, Vec<(Vec<TerminalSet>, usize)>),
    /// By trying them in order.
    Backtrack,
    /// By an automaton or a search.
    Adaptive(Predictor),
}

impl RowMethod {
    /// Whether it takes the first alternative that matches, whatever comes after it.
    pub fn is_tried(&self) -> bool {
        matches!(self, Self::Backtrack | Self::Adaptive(Predictor { is_tried: true, .. }))
    }
}

/// What the runtime needs to make one row's adaptive choice.
#[derive(Clone, Default)]
pub struct Predictor {
    /// It takes an alternative by its position in the row. Without states, the choice is searched.
    pub automaton: Automaton,
    /// The row has `#[backtrack]`, and its trials have to search.
    pub is_tried: bool,
    /// The positions of the alternatives that can begin with the row itself.
    pub recursive: Vec<usize>,
}

/// One alternative of a row.
#[derive(Clone, Default)]
pub struct Entry {
    /// Its index among all the alternatives of its nonterminal.
    pub index: usize,
    /// The tokens that can begin it.
    pub first: TerminalSet,
    /// The tokens on which it can be taken.
    pub guide: TerminalSet,
    /// Whether it can match no tokens.
    pub can_be_empty: bool,
    /// The number of its `#[when]`.
    pub condition: Option<usize>,
    /// Empty if a waiting operator forbids it.
    pub body: Vec<Item>,
}

/// One symbol of an [`Entry`].
#[derive(Clone, Copy)]
pub enum Item {
    /// A token.
    Token(TerminalId),
    /// A nonterminal.
    Call {
        /// Its row.
        row: usize,
        /// Whether it counts towards the depth limit, once [`Table::with_levels`] has said so.
        is_level: bool,
    },
}

impl Table {
    /// The rows that the entry points lead to.
    pub fn new(decided: &Decided) -> Self {
        let grammar = &decided.lowered.grammar;
        let mut builder = Builder { decided, loops: decided.loops(), keys: IndexSet::new() };
        let entry_point = |&start| {
            let body = vec![Item::Call { row: builder.row(start, Vec::new()), is_level: false }];
            let alternatives = vec![Entry { body, ..Entry::default() }];
            Row::new(None, alternatives, RowMethod::OneToken)
        };
        let mut rows: Vec<_> = grammar.starts.iter().map(entry_point).collect();
        let mut open_rows = vec![None; grammar.ids().len()];
        while let Some((id, floors)) = builder.keys.get_index(rows.len() - grammar.starts.len()) {
            let (id, floors) = (*id, floors.clone());
            if floors.is_empty() || open_rows[id.index()].is_none() {
                open_rows[id.index()] = Some(rows.len());
            }
            rows.push(builder.nonterminal(id, &floors));
        }
        search_in_trials(&mut rows);
        Self { rows, open_rows }
    }

    /// The same with the calls marked that count towards the depth limit.
    #[must_use]
    pub fn with_levels(mut self, decided: &Decided) -> Self {
        for row in &mut self.rows {
            let Some(id) = row.nonterminal else { continue };
            for entry in &mut row.alternatives {
                let steps = &decided.lowered.grammar[id].alternatives[entry.index].body.steps;
                let symbols = (0..steps.len()).filter(|&step| steps[step].symbol().is_some());
                for (item, step) in entry.body.iter_mut().zip(symbols) {
                    if let Item::Call { is_level, .. } = item {
                        *is_level = decided.is_level(id, entry.index, step);
                    }
                }
            }
        }
        self
    }

    /// The row on which a rule function makes its trials.
    pub fn open_row_of(&self, id: NonterminalId) -> usize {
        self.open_rows[id.index()].unwrap_or(0)
    }
}

impl Row {
    /// The rows that it calls.
    pub fn callees(&self) -> impl Iterator<Item = usize> {
        self.alternatives.iter().flat_map(|it| &it.body).filter_map(|item| match *item {
            Item::Call { row, .. } => Some(row),
            Item::Token(_) => None,
        })
    }
}

/// For each row, whether it is one of those that are `wanted`, or can come to one.
pub fn leading_to(rows: &[Row], wanted: impl Fn(&Row) -> bool) -> Vec<bool> {
    let mut callers = vec![Vec::new(); rows.len()];
    for (caller, row) in rows.iter().enumerate() {
        row.callees().for_each(|callee| callers[callee].push(caller));
    }
    reachable(&callers, (0..rows.len()).filter(|&row| wanted(&rows[row])))
}

/// A plain trial follows one alternative at each choice. One that can come to an adaptive choice
/// has to follow them all, as the search does.
pub fn search_in_trials(rows: &mut [Row]) {
    let has_to_search = leading_to(rows, |row| matches!(row.method, RowMethod::Adaptive(_)));
    for (row, has_to_search) in rows.iter_mut().zip(has_to_search) {
        if has_to_search && matches!(row.method, RowMethod::Backtrack) {
            row.method = RowMethod::Adaptive(Predictor { is_tried: true, ..Predictor::default() });
        }
    }
}

/// The floors of the non-associative operators that the next operator could meet.
type OpenFloors = Vec<usize>;

struct Builder<'a> {
    decided: &'a Decided<'a>,
    loops: Components,
    /// One for each row after the entry points.
    keys: IndexSet<(NonterminalId, OpenFloors)>,
}

impl Builder<'_> {
    fn row(&mut self, id: NonterminalId, floors: OpenFloors) -> usize {
        self.decided.lowered.grammar.starts.len() + self.keys.insert_full((id, floors)).0
    }

    fn nonterminal(&mut self, id: NonterminalId, floors: &OpenFloors) -> Row {
        let decided = self.decided;
        let alternatives =
            decided.live(id).map(|(index, _)| self.entry(id, index, floors.clone())).collect();
        let is_open = |index: usize| {
            !self.is_chained(&decided.lowered.grammar[id].alternatives[index], floors)
        };
        let decision = &decided.decisions[id.index()];
        let position = |taken| decided.live(id).take_while(|&(index, _)| index != taken).count();
        let method = match &decision.method {
            Method::Adaptive(prediction) => {
                let mut automaton = prediction.automaton(floors).cloned().unwrap_or_default();
                for (_, next) in automaton.states.iter_mut().flatten() {
                    if let Next::Take(taken) = next {
                        *taken = position(*taken);
                    }
                }
                let recursive = decision.recursive.iter().map(|&it| position(it)).collect();
                RowMethod::Adaptive(Predictor { automaton, is_tried: false, recursive })
            }
            Method::OneToken => RowMethod::OneToken,
            Method::Backtrack => RowMethod::Backtrack,
            Method::Lookahead { k, switch } => {
                let open = switch.paths().into_iter().filter(|&(_, taken)| is_open(taken));
                let paths =
                    open.map(|(sets, to)| (sets.into_iter().cloned().collect(), position(to)));
                RowMethod::Lookahead(*k, paths.collect())
            }
        };
        // A rule function's trials do not know of waiting operators either.
        let is_tried = matches!(method, RowMethod::Backtrack) && !floors.is_empty();
        let lacks_some = !decided.live(id).all(|(index, _)| is_open(index));
        let open_row = (lacks_some || is_tried).then(|| self.row(id, Vec::new()));
        let (floors, commits) = (floors.clone(), decision.commits);
        let rule = decided.lowered.rule_of(id).name.clone();
        Row { nonterminal: Some(id), rule, alternatives, method, open_row, floors, commits }
    }

    /// Whether it is a non-associative operator right after one of its own level.
    fn is_chained(&self, alternative: &Alternative, floors: &OpenFloors) -> bool {
        let gate = alternative.selection.gate.map(|gate| self.decided.lowered.gates[gate]);
        gate.is_some_and(|gate| gate.is_nonassoc && floors.contains(&gate.power))
    }

    fn entry(&mut self, id: NonterminalId, index: usize, mut floors: OpenFloors) -> Entry {
        let lowered = &self.decided.lowered;
        let alternative = &lowered.grammar[id].alternatives[index];
        if self.is_chained(alternative, &floors) {
            return Entry { index, ..Entry::default() };
        }
        if let Some(gate) = alternative.selection.gate {
            floors.retain(|&floor| floor <= lowered.gates[gate].power);
        }
        let (mut body, last_call) = (Vec::new(), alternative.body.last_call());
        let mut goes_on = false;
        for (number, step) in alternative.body.steps.iter().enumerate() {
            match step.op {
                Op::Symbol(Symbol::Terminal(token)) => body.push(Item::Token(token)),
                Op::Symbol(Symbol::Nonterminal(callee)) => {
                    goes_on = last_call == Some((number, callee))
                        && self.loops.of[id.index()] == self.loops.of[callee.index()];
                    let row = self.row(callee, if goes_on { floors.clone() } else { Vec::new() });
                    body.push(Item::Call { row, is_level: false });
                }
                Op::Marker(marker) => {
                    if let Mark::Suspend(suspension) = lowered.mark(marker) {
                        floors.retain(|&floor| floor < suspension.floor);
                        floors.extend(suspension.is_nonassoc.then_some(suspension.floor));
                    }
                }
            }
        }
        let (mut first, can_be_empty) = self.decided.first(id, index);
        let condition = alternative.selection.guard;
        // An empty operand seems to begin with any operator. The next row knows which may come.
        if can_be_empty && !floors.is_empty() && condition.is_none() {
            // That row is reached through one empty alternative, and an adaptive choice can have more.
            let symbols: Vec<_> = alternative.body.symbols().collect();
            let own = &symbols[..symbols.len() - usize::from(goes_on)];
            first = match lowered.grammar.is_adaptive(id) {
                true => first.intersection(&self.decided.analysis.first_of(own)),
                false => TerminalSet::new(),
            };
        }
        let guide = self.decided.decisions[id.index()].guides[index].clone();
        Entry { index, first, guide, can_be_empty, condition, body }
    }
}
