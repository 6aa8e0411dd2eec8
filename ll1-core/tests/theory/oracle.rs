//! The definitions, computed naively and with no code of the crate but its grammar type.

use std::collections::BTreeSet;

use ll1_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, Tree};

pub type Sentence = Vec<TerminalId>;
pub type Sentences = BTreeSet<Sentence>;

/// What becomes of a sentence that is too long.
#[derive(Clone, Copy)]
pub enum Bound {
    DropBeyond(usize),
    CutAt(usize),
}

/// The bounded sentences of every nonterminal.
pub struct Languages<'a> {
    grammar: &'a Grammar,
    bound: Bound,
    sets: Vec<Sentences>,
}

impl<'a> Languages<'a> {
    pub fn new(grammar: &'a Grammar, bound: Bound) -> Self {
        let sets = vec![Sentences::new(); grammar.nonterminals().len()];
        let mut languages = Self { grammar, bound, sets };
        until_stable(|| {
            for (_, production) in grammar.productions() {
                let found = languages.of(&production.body);
                languages.sets[production.head.index()].extend(found);
            }
            languages.sets.iter().map(Sentences::len).sum()
        });
        languages
    }

    pub fn of_start(&self) -> &Sentences {
        &self.sets[self.grammar.starts()[0].index()]
    }

    pub fn of(&self, symbols: &[Symbol]) -> Sentences {
        symbols.iter().fold(Sentences::from([vec![]]), |front, symbol| match symbol {
            Symbol::Terminal(id) => self.join(&front, &Sentences::from([vec![*id]])),
            Symbol::Nonterminal(id) => self.join(&front, &self.sets[id.index()]),
        })
    }

    /// What can follow each nonterminal, up to and with the end of input.
    pub fn follows(&self) -> Vec<Sentences> {
        let mut follows = vec![Sentences::new(); self.sets.len()];
        follows[self.grammar.starts()[0].index()].insert(vec![TerminalId::END]);
        until_stable(|| {
            for (_, production) in self.grammar.productions() {
                for (position, symbol) in production.body.iter().enumerate() {
                    if let Symbol::Nonterminal(id) = symbol {
                        let rest = self.of(&production.body[position + 1..]);
                        let found = self.join(&rest, &follows[production.head.index()]);
                        follows[id.index()].extend(found);
                    }
                }
            }
            follows.iter().map(Sentences::len).sum()
        });
        follows
    }

    /// The strong LL(k) set of every production.
    pub fn guides(&self) -> Vec<Sentences> {
        let follows = self.follows();
        let productions = self.grammar.productions();
        productions.map(|(_, p)| self.join(&self.of(&p.body), &follows[p.head.index()])).collect()
    }

    fn join(&self, fronts: &Sentences, backs: &Sentences) -> Sentences {
        let pairs = fronts.iter().flat_map(|front| backs.iter().map(move |back| (front, back)));
        let joined = pairs.filter_map(|(front, back)| {
            let whole = front.iter().chain(back).copied();
            match self.bound {
                Bound::DropBeyond(n) => (front.len() + back.len() <= n).then(|| whole.collect()),
                Bound::CutAt(n) => Some(whole.take(n).collect()),
            }
        });
        joined.collect()
    }
}

/// Runs `round` until the size that it returns stops growing.
fn until_stable(mut round: impl FnMut() -> usize) {
    let mut size = None;
    while size.replace(round()) != size {}
}

/// Whether the nonterminal derives a form that begins with itself.
pub fn is_left_recursive(grammar: &Grammar, id: NonterminalId) -> bool {
    let empty = Languages::new(grammar, Bound::DropBeyond(0));
    let mut corners = BTreeSet::new();
    until_stable(|| {
        for (_, production) in grammar.productions() {
            if production.head == id || corners.contains(&production.head) {
                for (position, symbol) in production.body.iter().enumerate() {
                    if !empty.of(&production.body[..position]).is_empty() {
                        corners.extend(symbol.nonterminal());
                    }
                }
            }
        }
        corners.len()
    });
    corners.contains(&id)
}

/// Replays the tree's productions as a leftmost derivation from the start symbol. Returns the
/// sentence, and each production with the number of terminals before it.
pub fn replay(grammar: &Grammar, tree: &Tree) -> (Sentence, Vec<(ProductionId, usize)>) {
    let mut form = vec![Symbol::Nonterminal(grammar.starts()[0])];
    let mut applied = Vec::new();
    for id in tree.leftmost() {
        let at = form.iter().position(|symbol| symbol.nonterminal().is_some()).unwrap();
        assert_eq!(form[at], Symbol::Nonterminal(grammar.production(id).head));
        form.splice(at..=at, grammar.production(id).body.clone());
        applied.push((id, at));
    }
    (form.iter().map(|symbol| symbol.terminal().unwrap()).collect(), applied)
}

/// The first `count` trees of the start symbol in breadth-first order, or as many as a small
/// search finds.
pub fn trees(grammar: &Grammar, count: usize) -> Vec<Tree> {
    let mut forms = std::collections::VecDeque::from([(vec![grammar.starts()[0]], vec![])]);
    let mut found = Vec::new();
    for _ in 0..count * 20 {
        let Some((pending, derivation)) = forms.pop_front() else { break };
        let Some((&head, rest)) = pending.split_first() else {
            found.push(Tree::from_leftmost(grammar, &derivation).unwrap());
            continue;
        };
        for &id in grammar.alternatives(head).iter().take(20) {
            let body = grammar.production(id).body.iter().filter_map(|s| s.nonterminal());
            let pending = body.chain(rest.iter().copied()).collect();
            forms.push_back((pending, [&derivation[..], &[id]].concat()));
        }
    }
    found.truncate(count);
    found
}
