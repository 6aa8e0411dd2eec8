//! The predictive parsing table.

use crate::{Analysis, Grammar, NonterminalId, ProductionId, TerminalId};

/// For each nonterminal and next terminal, the productions whose guide sets hold that terminal.
/// A cell with more than one is a conflict. Empty cells take no memory.
///
/// ```
/// use ll1_core::{Analysis, Table, TerminalId, notation};
///
/// let grammar = notation::read("S -> a S | ε")?.grammar;
/// let table = Table::new(&grammar, &Analysis::new(&grammar));
/// let start = grammar.starts()[0];
/// assert_eq!(table.cell(start, TerminalId::END), [grammar.alternatives(start)[1]]);
/// assert!(!table.has_conflicts());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    rows: Vec<Row>,
}

/// The entries of one nonterminal as two parallel lists, sorted by terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Row {
    terminals: Vec<TerminalId>,
    productions: Vec<ProductionId>,
}

impl Table {
    /// The table of any grammar, LL(1) or not.
    pub fn new(grammar: &Grammar, analysis: &Analysis) -> Self {
        let rows = grammar.nonterminals().map(|head| {
            let mut entries = Vec::new();
            for &id in grammar.alternatives(head) {
                entries.extend(analysis.guide(id).iter().map(|terminal| (terminal, id)));
            }
            entries.sort_by_key(|&(terminal, _)| terminal);
            let (terminals, productions) = entries.into_iter().unzip();
            Row { terminals, productions }
        });
        Self { rows: rows.collect() }
    }

    /// The productions to try for `head` when `next` is the next terminal, in the grammar's order.
    pub fn cell(&self, head: NonterminalId, next: TerminalId) -> &[ProductionId] {
        let row = &self.rows[head.index()];
        let start = row.terminals.partition_point(|&terminal| terminal < next);
        let end = row.terminals.partition_point(|&terminal| terminal <= next);
        &row.productions[start..end]
    }

    /// The cells of `head` that are not empty, in the order of their terminals.
    pub fn row(&self, head: NonterminalId) -> impl Iterator<Item = (TerminalId, &[ProductionId])> {
        let row = &self.rows[head.index()];
        let mut start = 0;
        row.terminals.chunk_by(|a, b| a == b).map(move |run| {
            start += run.len();
            (run[0], &row.productions[start - run.len()..start])
        })
    }

    /// Whether any cell holds more than one production.
    pub fn has_conflicts(&self) -> bool {
        self.rows.iter().any(|row| row.terminals.windows(2).any(|pair| pair[0] == pair[1]))
    }
}
