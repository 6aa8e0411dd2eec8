//! Nullable, FIRST, FOLLOW and guide sets.

use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet, graph};

/// The sets of one grammar, computed in time linear in its size.
///
/// FIRST sets never hold ε: ask [`Analysis::is_nullable`]. Unreachable rules add nothing to FOLLOW
/// sets.
#[derive(Clone, Debug)]
pub struct Analysis {
    nullable: Vec<bool>,
    productive: Vec<bool>,
    reachable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
    guide: Vec<TerminalSet>,
}

impl Analysis {
    /// Analyses any grammar, LL(1) or not.
    pub fn new(grammar: &Grammar) -> Self {
        let starts = grammar.starts().iter().map(|start| start.index());
        let mut analysis = Self {
            nullable: derivers(grammar, |symbol| symbol.nonterminal().is_some()),
            productive: derivers(grammar, |_| true),
            reachable: graph::reachable(&grammar.uses(), starts),
            first: Vec::new(),
            follow: Vec::new(),
            guide: Vec::new(),
        };
        analysis.first = analysis.first_sets(grammar);
        analysis.follow = analysis.follow_sets(grammar);
        analysis.guide = analysis.guide_sets(grammar);
        analysis
    }

    /// Whether the nonterminal derives the empty string.
    pub fn is_nullable(&self, id: NonterminalId) -> bool {
        self.nullable[id.index()]
    }

    /// Whether the nonterminal derives any string of terminals.
    pub fn is_productive(&self, id: NonterminalId) -> bool {
        self.productive[id.index()]
    }

    /// Whether a start symbol leads to the nonterminal.
    pub fn is_reachable(&self, id: NonterminalId) -> bool {
        self.reachable[id.index()]
    }

    /// The nonterminals that derive no string of terminals.
    pub fn unproductive(&self) -> impl Iterator<Item = NonterminalId> + '_ {
        (0..self.productive.len()).map(NonterminalId::new).filter(|&id| !self.is_productive(id))
    }

    /// The nonterminals that no start symbol leads to.
    pub fn unreachable(&self) -> impl Iterator<Item = NonterminalId> + '_ {
        (0..self.reachable.len()).map(NonterminalId::new).filter(|&id| !self.is_reachable(id))
    }

    /// The terminals that the nonterminal can begin with.
    pub fn first(&self, id: NonterminalId) -> &TerminalSet {
        &self.first[id.index()]
    }

    /// The terminals that can come right after the nonterminal.
    pub fn follow(&self, id: NonterminalId) -> &TerminalSet {
        &self.follow[id.index()]
    }

    /// The terminals that select the production: FIRST of its body, and FOLLOW of its head if the
    /// body can be empty. Also known as its SELECT or PREDICT set.
    pub fn guide(&self, id: ProductionId) -> &TerminalSet {
        &self.guide[id.index()]
    }

    /// Whether every one of the symbols derives the empty string.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.symbol_is_nullable(symbol))
    }

    /// Whether the symbols derive any string of terminals.
    pub fn all_productive(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().filter_map(|symbol| symbol.nonterminal()).all(|id| self.is_productive(id))
    }

    /// The symbols that can stand at the front: all up to the first that cannot be empty.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.symbol_is_nullable(symbol));
        solid.map_or(symbols, |last| &symbols[..=last])
    }

    /// The terminals that a sequence of symbols can begin with.
    pub fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut first = TerminalSet::new();
        for &symbol in self.leading(symbols) {
            self.add_first(symbol, &mut first);
        }
        first
    }

    fn symbol_is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|id| self.is_nullable(id))
    }

    fn add_first(&self, symbol: Symbol, set: &mut TerminalSet) {
        match symbol {
            Symbol::Terminal(id) => set.insert(id),
            Symbol::Nonterminal(id) => set.union_with(self.first(id)),
        };
    }

    fn first_sets(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let mut sets = vec![TerminalSet::new(); self.nullable.len()];
        let mut includes = vec![Vec::new(); sets.len()];
        for (_, production) in grammar.productions() {
            let head = production.head.index();
            for &symbol in self.leading(&production.body) {
                match symbol {
                    Symbol::Terminal(id) => _ = sets[head].insert(id),
                    Symbol::Nonterminal(id) => includes[head].push(id.index()),
                }
            }
        }
        graph::gather(&includes, &mut sets);
        sets
    }

    fn follow_sets(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let mut sets = vec![TerminalSet::new(); self.nullable.len()];
        let mut includes = vec![Vec::new(); sets.len()];
        for start in grammar.starts() {
            sets[start.index()].insert(TerminalId::END);
        }
        for (_, production) in grammar.productions().filter(|(_, p)| self.is_reachable(p.head)) {
            let (mut after, mut at_end) = (TerminalSet::new(), true);
            for &symbol in production.body.iter().rev() {
                if let Symbol::Nonterminal(id) = symbol {
                    sets[id.index()].union_with(&after);
                    if at_end {
                        includes[id.index()].push(production.head.index());
                    }
                }
                if !self.symbol_is_nullable(symbol) {
                    (after, at_end) = (TerminalSet::new(), false);
                }
                self.add_first(symbol, &mut after);
            }
        }
        graph::gather(&includes, &mut sets);
        sets
    }

    fn guide_sets(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let guides = grammar.productions().map(|(_, production)| {
            let mut guide = self.first_of(&production.body);
            if self.all_nullable(&production.body) {
                guide.union_with(self.follow(production.head));
            }
            guide
        });
        guides.collect()
    }
}

/// The nonterminals with a finite derivation that uses only symbols that are `allowed`.
fn derivers(grammar: &Grammar, allowed: impl Fn(Symbol) -> bool) -> Vec<bool> {
    let mut derives = vec![false; grammar.nonterminals().len()];
    let mut users = vec![Vec::new(); derives.len()];
    let mut awaited = vec![0_usize; grammar.productions().len()];
    let mut work = Vec::new();
    for (id, production) in grammar.productions() {
        if production.body.iter().all(|&symbol| allowed(symbol)) {
            for used in production.body.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[used.index()].push(id);
                awaited[id.index()] += 1;
            }
            if awaited[id.index()] == 0 {
                work.push(production.head);
            }
        }
    }
    while let Some(head) = work.pop() {
        if !std::mem::replace(&mut derives[head.index()], true) {
            for &user in &users[head.index()] {
                awaited[user.index()] -= 1;
                if awaited[user.index()] == 0 {
                    work.push(grammar.production(user).head);
                }
            }
        }
    }
    derives
}
