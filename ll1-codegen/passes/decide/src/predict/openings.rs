//! The ways in which each row can take its first token, worked out once. A rule that lists a
//! thousand keywords has one such way, so it costs an automaton no more than a single token does.

use super::stacks::Rest;
use crate::decide::{Decided, SoftKeyword};
use crate::table::{Item, Row, RowMethod};
use indexmap::IndexMap;
use ll1_core::{TerminalId, TerminalSet};
use std::rc::Rc;

/// Past these, a row is left to the search: its ways, and the rows that it is the front of.
const MAX_WAYS: usize = 1_000;
const MAX_DEPTH: usize = 150;

/// One way to take a first token.
pub(super) struct Way {
    pub tokens: TerminalSet,
    /// What is then left to match, outermost first. `None` if that is not known.
    pub rests: Option<Vec<Rest>>,
    /// Whether the parser can go this way whenever the tokens fit. It cannot if a choice on the way
    /// commits to another alternative.
    pub is_sure: bool,
}

/// How a symbol can begin.
pub(super) struct Opening {
    pub ways: Vec<Way>,
    /// The tokens of all the ways.
    pub first: TerminalSet,
    /// If it can be empty, whether that is sure.
    pub empty: Option<bool>,
}

pub(super) struct Openings<'a> {
    decided: &'a Decided<'a>,
    rows: &'a [Row],
    soft: &'a [SoftKeyword],
    of_rows: Vec<Option<Rc<Opening>>>,
    of_tokens: IndexMap<TerminalId, Rc<Opening>>,
    depth: usize,
}

impl<'a> Openings<'a> {
    pub fn new(decided: &'a Decided<'a>, rows: &'a [Row], soft: &'a [SoftKeyword]) -> Self {
        let (of_rows, of_tokens) = (vec![None; rows.len()], IndexMap::new());
        Self { decided, rows, soft, of_rows, of_tokens, depth: 0 }
    }

    /// At least the tokens that can come after a row.
    pub fn follow(&self, row: usize) -> TerminalSet {
        match self.rows[row].nonterminal {
            Some(id) => {
                crate::decide::with_soft_keywords(self.decided.analysis.follow(id), self.soft)
            }
            None => TerminalSet::from_iter([TerminalId::END]),
        }
    }

    pub fn of(&mut self, item: Item) -> Rc<Opening> {
        match item {
            Item::Call { row, .. } => self.of_row(row),
            Item::Token(id) => {
                let opening = || {
                    let first =
                        crate::decide::with_soft_keywords(&[id].into_iter().collect(), self.soft);
                    let way = Way { tokens: first.clone(), rests: Some(Vec::new()), is_sure: true };
                    Rc::new(Opening { ways: vec![way], first, empty: None })
                };
                self.of_tokens.entry(id).or_insert_with(opening).clone()
            }
        }
    }

    fn of_row(&mut self, row: usize) -> Rc<Opening> {
        if let Some(known) = &self.of_rows[row] {
            return known.clone();
        }
        // Left recursion finds this.
        let unknown = Rc::new(self.unknown(row));
        if self.depth == MAX_DEPTH {
            return unknown;
        }
        self.of_rows[row] = Some(unknown.clone());
        self.depth += 1;
        let opening = self.of_alternatives(row, 0..self.rows[row].alternatives.len());
        self.depth -= 1;
        let opening = if opening.ways.len() > MAX_WAYS { unknown } else { Rc::new(opening) };
        self.of_rows[row].insert(opening).clone()
    }

    fn unknown(&self, row: usize) -> Opening {
        let (analysis, id) = (&self.decided.analysis, self.rows[row].nonterminal);
        let id = id.expect("nothing calls an entry point");
        let first = crate::decide::with_soft_keywords(analysis.first(id), self.soft);
        let ways = vec![Way { tokens: first.clone(), rests: None, is_sure: false }];
        Opening { ways, first, empty: analysis.is_nullable(id).then_some(false) }
    }

    /// The opening that a row would have with only these of its alternatives.
    pub fn of_alternatives(&mut self, row: usize, which: std::ops::Range<usize>) -> Opening {
        let rows = self.rows;
        let (mut ways, mut empty) = (IndexMap::<_, TerminalSet>::new(), None);
        let (is_open, follow) = (goes_by_guides(&rows[row]), self.follow(row));
        for alternative in which {
            let guide = &rows[row].alternatives[alternative].guide;
            let mut rest = Rest::whole(rows, row, alternative);
            // An operator that may not come here has no tokens.
            let mut reached = (!guide.is_empty()).then_some(is_open);
            while let (Some(is_sure), Some((item, after))) =
                (reached, rest.map(|it| it.split(rows)))
            {
                let opening = self.of(item);
                for way in opening.ways.iter().filter(|way| way.tokens.intersects(guide)) {
                    let rests = way.rests.as_ref().map(|inner| [after.as_slice(), inner].concat());
                    let tokens = ways.entry((rests, is_sure && way.is_sure)).or_default();
                    tokens.union_with(&way.tokens.intersection(guide));
                }
                (reached, rest) = (opening.empty.map(|it| it && is_sure), after);
            }
            // A preference may have taken some of the tokens on which it would be empty.
            let keeps_all = !rows[row].commits || follow.difference(guide).is_empty();
            empty = empty.max(reached.map(|is_sure| is_sure && keeps_all));
        }
        let mut first = TerminalSet::new();
        ways.values().for_each(|tokens| _ = first.union_with(tokens));
        let way = |((rests, is_sure), tokens)| Way { tokens, rests, is_sure };
        Opening { ways: ways.into_iter().map(way).collect(), first, empty }
    }
}

/// Whether the row can take each alternative on every token of its guide set. Preferences do not
/// hinder that, as they have narrowed those sets.
fn goes_by_guides(row: &Row) -> bool {
    let asks = !matches!(row.method, RowMethod::OneToken | RowMethod::Adaptive(_))
        || row.method.is_tried()
        || row.alternatives.iter().any(|it| it.condition.is_some());
    !row.commits || !asks && row.open_row.is_none()
}
