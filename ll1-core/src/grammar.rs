//! A context-free grammar as plain productions.

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(usize);

        impl $name {
            /// The id of the entry at `index`, counting from 0 in the order of creation.
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            /// Its position, for indexing a table of one's own.
            pub const fn index(self) -> usize {
                self.0
            }
        }
    };
}

index_type! {
    /// A terminal of one [`Grammar`].
    TerminalId
}
index_type! {
    /// A nonterminal of one [`Grammar`].
    NonterminalId
}
index_type! {
    /// A production of one [`Grammar`].
    ProductionId
}
index_type! {
    /// What a production was made from. Its meaning is the caller's; rewrites hand it on.
    Origin
}

impl TerminalId {
    /// The end of input, `$`: the first terminal of every grammar, and in no production.
    pub const END: Self = Self(0);
}

/// One element of a production's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Terminal(TerminalId),
    /// A reference to a rule.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(id) => Some(id),
            Self::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(id) => Some(id),
        }
    }
}

/// One alternative of a nonterminal: `head -> body`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    /// The left-hand side.
    pub head: NonterminalId,
    /// The right-hand side; empty for ε.
    pub body: Vec<Symbol>,
    /// What it was made from.
    pub origin: Origin,
}

/// One place in the body of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    /// The production.
    pub production: ProductionId,
    /// The index of the symbol in its body.
    pub position: usize,
}

/// Terminals, nonterminals, productions and start symbols. Names are labels only: two symbols may
/// share one.
///
/// ```
/// use ll1_core::{Grammar, Origin, Symbol};
///
/// // S -> a S | ε
/// let mut grammar = Grammar::new();
/// let (a, s) = (grammar.add_terminal("a"), grammar.add_nonterminal("S"));
/// grammar.add_production(s, vec![Symbol::Terminal(a), Symbol::Nonterminal(s)], Origin::new(0));
/// grammar.add_production(s, vec![], Origin::new(1));
/// grammar.add_start(s);
/// assert_eq!(grammar.alternatives(s).len(), 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    productions: Vec<Production>,
    alternatives: Vec<Vec<ProductionId>>,
    starts: Vec<NonterminalId>,
}

impl Default for Grammar {
    fn default() -> Self {
        Self::new()
    }
}

impl Grammar {
    /// A grammar with nothing but [`TerminalId::END`].
    pub fn new() -> Self {
        Self {
            terminals: vec!["$".into()],
            nonterminals: Vec::new(),
            productions: Vec::new(),
            alternatives: Vec::new(),
            starts: Vec::new(),
        }
    }

    /// Adds a terminal.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(name.into());
        TerminalId(self.terminals.len() - 1)
    }

    /// Adds a nonterminal, as yet without productions.
    pub fn add_nonterminal(&mut self, name: impl Into<String>) -> NonterminalId {
        self.nonterminals.push(name.into());
        self.alternatives.push(Vec::new());
        NonterminalId(self.nonterminals.len() - 1)
    }

    /// Adds `head -> body` as the last alternative of `head`.
    pub fn add_production(
        &mut self,
        head: NonterminalId,
        body: Vec<Symbol>,
        origin: Origin,
    ) -> ProductionId {
        let id = ProductionId(self.productions.len());
        self.productions.push(Production { head, body, origin });
        self.alternatives[head.0].push(id);
        id
    }

    /// Makes `start` a start symbol: the end of input may follow it.
    pub fn add_start(&mut self, start: NonterminalId) {
        if !self.starts.contains(&start) {
            self.starts.push(start);
        }
    }

    /// The start symbols, in the order they were added.
    pub fn starts(&self) -> &[NonterminalId] {
        &self.starts
    }

    /// Every terminal, [`TerminalId::END`] first.
    pub fn terminals(&self) -> impl ExactSizeIterator<Item = TerminalId> + use<> {
        (0..self.terminals.len()).map(TerminalId)
    }

    /// Every nonterminal.
    pub fn nonterminals(&self) -> impl ExactSizeIterator<Item = NonterminalId> + use<> {
        (0..self.nonterminals.len()).map(NonterminalId)
    }

    /// Every production with its id.
    pub fn productions(&self) -> impl ExactSizeIterator<Item = (ProductionId, &Production)> {
        self.productions.iter().enumerate().map(|(index, p)| (ProductionId(index), p))
    }

    /// One production.
    pub fn production(&self, id: ProductionId) -> &Production {
        &self.productions[id.0]
    }

    /// The productions of `head`, in order.
    pub fn alternatives(&self, head: NonterminalId) -> &[ProductionId] {
        &self.alternatives[head.0]
    }

    /// For each nonterminal, by index, the places where it is used.
    pub fn occurrences(&self) -> Vec<Vec<Occurrence>> {
        let mut uses = vec![Vec::new(); self.nonterminals.len()];
        for (id, production) in self.productions() {
            for (position, symbol) in production.body.iter().enumerate() {
                if let Symbol::Nonterminal(used) = symbol {
                    uses[used.0].push(Occurrence { production: id, position });
                }
            }
        }
        uses
    }

    /// For each nonterminal, the nonterminals in its productions: a [`graph`](crate::graph) over
    /// their indices.
    pub fn uses(&self) -> Vec<Vec<usize>> {
        let mut uses = vec![Vec::new(); self.nonterminals.len()];
        for production in &self.productions {
            let used = production.body.iter().filter_map(|symbol| symbol.nonterminal());
            uses[production.head.0].extend(used.map(NonterminalId::index));
        }
        uses
    }

    /// A copy with only the productions to `keep`. These are numbered anew; symbols keep their ids.
    pub fn filtered(&self, keep: impl Fn(ProductionId) -> bool) -> Self {
        let mut copy = Self {
            terminals: self.terminals.clone(),
            nonterminals: self.nonterminals.clone(),
            productions: Vec::new(),
            alternatives: vec![Vec::new(); self.nonterminals.len()],
            starts: self.starts.clone(),
        };
        for (_, production) in self.productions().filter(|&(id, _)| keep(id)) {
            copy.add_production(production.head, production.body.clone(), production.origin);
        }
        copy
    }

    /// The name of a terminal.
    pub fn terminal_name(&self, id: TerminalId) -> &str {
        &self.terminals[id.0]
    }

    /// The name of a nonterminal.
    pub fn nonterminal_name(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id.0]
    }

    /// The name of either kind of symbol.
    pub fn symbol_name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => self.terminal_name(id),
            Symbol::Nonterminal(id) => self.nonterminal_name(id),
        }
    }
}
