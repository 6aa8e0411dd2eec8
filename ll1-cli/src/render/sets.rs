//! The sets and the parsing table of a grammar, laid out as a document.

use super::document::{CONFLICT_MARK, Cell, GUTTER, Grid, Section, Word};
use ll1_core::notation::Spelling;
use ll1_core::rounds::{self, Round};
use ll1_core::{Analysis, Grammar, NonterminalId, ProductionId, Symbol, Table};
use ll1_core::{TerminalId, TerminalSet, TooLarge};

pub struct Sets<'g> {
    grammar: &'g Grammar,
    analysis: Analysis,
    table: Table,
    spelling: Spelling,
}

impl<'g> Sets<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        let table = Table::new(grammar, &analysis);
        Self { grammar, analysis, table, spelling: Spelling::new(grammar) }
    }

    /// The sets, the guide sets and the table, for a page of `width` columns.
    pub fn sections(&self, width: usize) -> Vec<Section> {
        vec![self.first_and_follow(), self.guide_sets(), self.parsing_table(width)]
    }

    /// How FIRST and FOLLOW grow until nothing changes.
    pub fn rounds(&self) -> Result<Vec<Section>, TooLarge> {
        let follow = rounds::follow(self.grammar, &self.analysis)?;
        Ok(vec![
            self.growth("Rounds of FIRST", &rounds::first(self.grammar)?),
            self.growth("Rounds of FOLLOW", &follow),
        ])
    }

    fn growth(&self, title: &'static str, rounds: &[Round]) -> Section {
        let mut grid = Grid::with_header(["Round", "Nonterminal", "Gains", "Set so far"]);
        let nothing = TerminalSet::new();
        for (number, round) in rounds.iter().enumerate() {
            let before = number.checked_sub(1).map(|previous| &rounds[previous]);
            for id in self.grammar.nonterminals() {
                let (set, has_empty) = (&round.sets[id.index()], round.has_empty[id.index()]);
                let gain = set.difference(before.map_or(&nothing, |b| &b.sets[id.index()]));
                let gains_empty = has_empty && !before.is_some_and(|b| b.has_empty[id.index()]);
                if gains_empty || !gain.is_empty() {
                    grid.rows.push(vec![
                        Cell::prose(number.to_string()),
                        Cell::new([self.nonterminal(id)]),
                        self.set(&gain, gains_empty),
                        self.set(set, has_empty),
                    ]);
                }
            }
        }
        let remark = format!(
            "Each round goes through the productions in order. Round {} adds nothing.",
            rounds.len()
        );
        Section { title, remark: Some(remark), grids: vec![grid] }
    }

    fn first_and_follow(&self) -> Section {
        let mut grid = Grid::with_header(["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
        grid.rows.extend(self.grammar.nonterminals().map(|id| {
            let is_nullable = self.analysis.is_nullable(id);
            vec![
                Cell::new([self.nonterminal(id)]),
                Cell::prose(if is_nullable { "yes" } else { "no" }),
                self.set(self.analysis.first(id), is_nullable),
                self.set(self.analysis.follow(id), false),
            ]
        }));
        Section { title: "Sets", remark: None, grids: vec![grid] }
    }

    fn guide_sets(&self) -> Section {
        let mut grid = Grid::with_header(["No.", "Production", "Guide set"]);
        grid.rows.extend(self.grammar.productions().map(|(id, production)| {
            let guide = self.analysis.guide(id);
            let is_shared = guide.iter().any(|t| self.table.cell(production.head, t).len() > 1);
            let number = Cell::new([Word::Number(id.index() + 1)]);
            let number = if is_shared { number.in_conflict() } else { number };
            vec![number, Cell::new(self.production(id)), self.set(guide, false)]
        }));
        Section { title: "Guide sets", remark: None, grids: vec![grid] }
    }

    /// Whole productions if they fit. Otherwise their numbers, in as many panels as it takes.
    fn parsing_table(&self, width: usize) -> Section {
        let terminals: Vec<_> = in_book_order(self.grammar.terminals()).collect();
        let written = |ids: &[ProductionId]| ids.iter().map(|&id| self.production(id)).collect();
        let could_fit = terminals.len() * (1 + GUTTER) <= width;
        let whole = could_fit.then(|| self.panel(&terminals, written, |_| true));
        let mut remarks = Vec::new();
        let grids = whole.filter(|grid| grid.width() <= width).map(|grid| vec![grid]);
        let grids = grids.unwrap_or_else(|| {
            remarks.push("Cells give the numbers of productions.".to_owned());
            self.numbered_panels(&terminals, width)
        });
        if grids.len() > 1 {
            remarks.push("Each part leaves out the rows that are empty in it.".into());
        }
        if self.table.has_conflicts() {
            remarks.push(format!("{CONFLICT_MARK} marks a conflict."));
        }
        let remark = (!remarks.is_empty()).then(|| remarks.join("\n"));
        Section { title: "Parsing table", remark, grids }
    }

    fn numbered_panels(&self, terminals: &[TerminalId], width: usize) -> Vec<Grid> {
        let numbers = |ids: &[ProductionId]| {
            ids.iter().map(|id| vec![Word::Production(id.index() + 1)]).collect()
        };
        let names = self.grammar.nonterminals().map(|id| self.nonterminal(id).width());
        let room = width.saturating_sub(names.max().unwrap_or(0)).max(width / 2);
        let mark = if self.table.has_conflicts() { CONFLICT_MARK.len() + 1 } else { 0 };
        let number = mark + self.grammar.productions().len().to_string().len();
        let (mut groups, mut used) = (Vec::<Vec<TerminalId>>::new(), 0);
        for &terminal in terminals {
            let column = GUTTER + self.terminal(terminal).width().max(number);
            used += column;
            match groups.last_mut() {
                Some(group) if used <= room => group.push(terminal),
                _ => {
                    groups.push(vec![terminal]);
                    used = column;
                }
            }
        }
        let panels = groups.iter().map(|group| {
            let has_entry = |head| group.iter().any(|&t| !self.table.cell(head, t).is_empty());
            self.panel(group, numbers, |head| groups.len() == 1 || has_entry(head))
        });
        panels.collect()
    }

    fn panel(
        &self,
        terminals: &[TerminalId],
        entries: impl Fn(&[ProductionId]) -> Vec<Vec<Word>>,
        has_row: impl Fn(NonterminalId) -> bool,
    ) -> Grid {
        let titles = terminals.iter().map(|&id| Cell::new([self.terminal(id)]));
        let mut rows = vec![std::iter::once(Cell::default()).chain(titles).collect()];
        for head in self.grammar.nonterminals().filter(|&head| has_row(head)) {
            let cells = terminals.iter().map(|&terminal| {
                let ids = self.table.cell(head, terminal);
                let cell = Cell { lines: entries(ids), is_conflict: false };
                if ids.len() > 1 { cell.in_conflict() } else { cell }
            });
            rows.push(std::iter::once(Cell::new([self.nonterminal(head)])).chain(cells).collect());
        }
        Grid { rows }
    }

    fn set(&self, set: &TerminalSet, has_empty: bool) -> Cell {
        if set.is_empty() && !has_empty {
            return Cell::new([Word::EmptySet]);
        }
        let terminals = in_book_order(set.iter()).map(|id| self.terminal(id));
        Cell::new(terminals.chain(has_empty.then_some(Word::Epsilon)))
    }

    fn production(&self, id: ProductionId) -> Vec<Word> {
        let production = self.grammar.production(id);
        let mut words = vec![self.nonterminal(production.head), Word::Arrow];
        words.extend(production.body.iter().map(|&symbol| match symbol {
            Symbol::Terminal(id) => self.terminal(id),
            Symbol::Nonterminal(id) => self.nonterminal(id),
        }));
        words.extend(production.body.is_empty().then_some(Word::Epsilon));
        words
    }

    fn terminal(&self, id: TerminalId) -> Word {
        Word::Terminal(self.spelling.terminal(id).into())
    }

    fn nonterminal(&self, id: NonterminalId) -> Word {
        Word::Nonterminal(id.index(), self.spelling.nonterminal(id).into())
    }
}

/// Books put the end of input last.
pub fn in_book_order(ids: impl Iterator<Item = TerminalId>) -> impl Iterator<Item = TerminalId> {
    let mut ids = ids.peekable();
    let end = ids.next_if_eq(&TerminalId::END);
    ids.chain(end)
}
