//! Why a conflict is one, as data: inputs that reach it, and proof of ambiguity where a bounded
//! search finds it.

mod ambiguity;
mod context;
mod opening;

use crate::limit::Budget;
use crate::{
    Analysis, Conflict, ConflictKind, Grammar, Occurrence, ProductionId, Shortest, Symbol,
    TerminalId, Tree,
};
use context::{Context, Contexts};
use opening::Openings;

/// The most steps that the search for two derivations takes for one conflict.
pub const MAX_AMBIGUITY_STEPS: usize = 60_000;

/// The most steps that those searches take for all the conflicts of one [`Explainer`].
pub const MAX_TOTAL_AMBIGUITY_STEPS: usize = 600_000;

/// How many of the shared tokens are compared for the one with the shortest examples.
const TOKENS_COMPARED: usize = 8;

/// One concrete situation in which a parser with one token of lookahead cannot choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// A shortest input after which the parser faces the choice and both sides can go on with
    /// `token`.
    pub prefix: Vec<TerminalId>,
    /// The shared token that comes next; it may be [`TerminalId::END`].
    pub token: TerminalId,
    /// If a side gets `token` from FOLLOW, the uses that put it there. The first is a use of the
    /// conflict's head, and each further one a use of the head of the one before. All that stands
    /// after them can be empty, except that after the last `token` can come. For the end of input
    /// the chain ends in a start symbol, and is empty if the conflict's head is one.
    pub follow_chain: Option<Vec<Occurrence>>,
    /// For each of the conflict's productions, a short complete input that begins with `prefix`
    /// and `token` and takes that production after `prefix`.
    pub examples: [Tree; 2],
}

/// Proof that a grammar is ambiguous.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    /// The input that has both derivations.
    pub sentence: Vec<TerminalId>,
    /// Its trees. They first differ in taking one or the other of the conflict's productions.
    pub trees: [Tree; 2],
}

/// Explains the conflicts of one grammar, sharing the work between them.
///
/// ```
/// use ll1_core::explain::Explainer;
/// use ll1_core::{Analysis, conflicts, notation};
///
/// let grammar = notation::read("S -> if S Else | go \n Else -> else S | ε")?.grammar;
/// let analysis = Analysis::new(&grammar);
/// let conflict = conflicts(&grammar, &analysis).next().unwrap();
///
/// let ambiguity = Explainer::new(&grammar).ambiguity(&conflict).unwrap();
/// let [inner, outer] = ambiguity.trees.map(|tree| tree.bracketed(&grammar));
/// assert_eq!(inner, "S(if S(if S(go) Else(else S(go))) Else())");
/// assert_eq!(outer, "S(if S(if S(go) Else()) Else(else S(go)))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Explainer<'a> {
    facts: Facts<'a>,
    contexts: Contexts,
    openings: Openings,
    ambiguity_steps_left: usize,
}

/// What all the searches need to know about the grammar.
struct Facts<'a> {
    grammar: &'a Grammar,
    /// The sets without the productions that derive no sentence, so that every token in them has
    /// an example. Its guide sets are numbered differently and are not used.
    sets: Analysis,
    shortest: Shortest<'a>,
    /// For each nonterminal, its uses in productions that derive a sentence.
    uses: Vec<Vec<Occurrence>>,
}

impl<'a> Facts<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let productive: Vec<bool> =
            grammar.productions().map(|(_, p)| shortest.length(&p.body).is_some()).collect();
        let mut uses = grammar.occurrences();
        for uses in &mut uses {
            uses.retain(|at| productive[at.production.index()]);
        }
        let sets = Analysis::new(&grammar.filtered(|id| productive[id.index()]));
        Self { grammar, sets, shortest, uses }
    }

    fn body(&self, id: ProductionId) -> &'a [Symbol] {
        &self.grammar.production(id).body
    }

    fn before(&self, at: Occurrence) -> &'a [Symbol] {
        &self.body(at.production)[..at.position]
    }

    fn after(&self, at: Occurrence) -> &'a [Symbol] {
        &self.body(at.production)[at.position + 1..]
    }

    /// The length of the shortest sentence; the greatest number if there is none.
    fn length(&self, symbols: &[Symbol]) -> usize {
        self.shortest.length(symbols).unwrap_or(usize::MAX)
    }

    /// Continues a leftmost derivation with the shortest one of `symbols`, within the limit.
    fn derive(&self, symbols: &[Symbol], derivation: &mut Vec<ProductionId>) -> Option<()> {
        derivation.extend(self.shortest.derivation(symbols)?);
        (derivation.len() <= Shortest::MAX_STEPS).then_some(())
    }

    /// The leftmost derivation down a path of uses, outermost first, up to the last one used.
    fn descend(&self, path: &[Occurrence]) -> Option<Vec<ProductionId>> {
        let mut derivation = Vec::new();
        for &at in path {
            derivation.push(at.production);
            self.derive(self.before(at), &mut derivation)?;
        }
        Some(derivation)
    }

    /// All that stands to the right of a path of uses, in the order of the input.
    fn remainder(&self, path: &[Occurrence]) -> Vec<Symbol> {
        path.iter().rev().flat_map(|&at| self.after(at)).copied().collect()
    }
}

impl<'a> Explainer<'a> {
    /// Prepares to explain conflicts of any grammar.
    pub fn new(grammar: &'a Grammar) -> Self {
        let facts = Facts::new(grammar);
        Self {
            contexts: Contexts::new(&facts),
            openings: Openings::default(),
            facts,
            ambiguity_steps_left: MAX_TOTAL_AMBIGUITY_STEPS,
        }
    }

    /// Shows the conflict at work on one of its `tokens`. `None` if no input reaches it, because
    /// of unreachable or unproductive rules, or only one past [`Shortest::MAX_STEPS`].
    pub fn explain(&mut self, conflict: &Conflict) -> Option<Explanation> {
        let bodies = conflict.productions.map(|id| self.facts.body(id));
        if bodies.iter().any(|body| self.facts.shortest.length(body).is_none()) {
            return None;
        }
        let empty = bodies.map(|body| self.facts.sets.all_nullable(body));
        let by_follow = match conflict.kind {
            ConflictKind::BothEmpty => self.by_follow(conflict, [true, true]),
            _ => None,
        };
        by_follow
            .or_else(|| self.by_first(conflict))
            .or_else(|| empty[0].then(|| self.by_follow(conflict, [true, false]))?)
            .or_else(|| empty[1].then(|| self.by_follow(conflict, [false, true]))?)
    }

    /// Looks for one input with two derivations that part at this conflict. `None` proves nothing:
    /// ambiguity is undecidable, and the search ends after [`MAX_AMBIGUITY_STEPS`], or when all
    /// searches so far have taken [`MAX_TOTAL_AMBIGUITY_STEPS`].
    pub fn ambiguity(&mut self, conflict: &Conflict) -> Option<Ambiguity> {
        let examples = self.explain(conflict)?.examples;
        let trees = if examples[0].terminals().eq(examples[1].terminals()) {
            examples
        } else {
            let allowed = self.ambiguity_steps_left.min(MAX_AMBIGUITY_STEPS);
            let mut budget = Budget::new(allowed, "steps of the search for two derivations");
            let found = ambiguity::search(&self.facts, &self.contexts, conflict, &mut budget);
            self.ambiguity_steps_left -= allowed - budget.left();
            found?
        };
        Some(Ambiguity { sentence: trees[0].terminals().collect(), trees })
    }

    /// Both sides begin with the token, so any context will do.
    fn by_first(&mut self, conflict: &Conflict) -> Option<Explanation> {
        let Self { facts, openings, .. } = self;
        let bodies = conflict.productions.map(|id| facts.body(id));
        let [first, other_first] = bodies.map(|body| facts.sets.first_of(body));
        let shared = first.intersection(&other_first).intersection(&conflict.tokens);
        let token = shared.iter().take(TOKENS_COMPARED).min_by_key(|&token| {
            let [one, other] = bodies.map(|body| openings.length(facts, token, body));
            one.saturating_add(other)
        })?;
        let path = self.contexts.path(&self.facts, conflict.head)?;
        self.situation(conflict, Context { path, token, follow_chain: None }, [false, false])
    }

    /// The sides marked `empty` derive nothing, so the context must supply the token.
    fn by_follow(&mut self, conflict: &Conflict, empty: [bool; 2]) -> Option<Explanation> {
        let mut tokens = conflict.tokens.clone();
        for (&id, _) in conflict.productions.iter().zip(empty).filter(|&(_, empty)| !empty) {
            tokens = tokens.intersection(&self.facts.sets.first_of(self.facts.body(id)));
        }
        let context = self.contexts.followed_by(&self.facts, conflict.head, &tokens)?;
        self.situation(conflict, context, empty)
    }

    fn situation(
        &mut self,
        conflict: &Conflict,
        context: Context,
        empty: [bool; 2],
    ) -> Option<Explanation> {
        let Self { facts, openings, .. } = self;
        let Context { path, token, follow_chain } = context;
        let (descent, remainder) = (facts.descend(&path)?, facts.remainder(&path));
        let mut example = |side: usize| {
            let id = conflict.productions[side];
            let mut derivation = [&descent[..], &[id]].concat();
            if empty[side] {
                facts.derive(facts.body(id), &mut derivation)?;
                openings.derive(facts, token, &remainder, &mut derivation)?;
            } else {
                openings.derive(facts, token, facts.body(id), &mut derivation)?;
                facts.derive(&remainder, &mut derivation)?;
            }
            Tree::from_leftmost(facts.grammar, &derivation)
        };
        let examples = [example(0)?, example(1)?];
        let length = path.iter().map(|&at| facts.length(facts.before(at))).sum();
        let prefix = examples[0].terminals().take(length).collect();
        Some(Explanation { prefix, token, follow_chain, examples })
    }
}
