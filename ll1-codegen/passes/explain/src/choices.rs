//! Lists the choices that one token does not settle, and what settles each.

use super::fault_context::FaultContext;
use super::trial::{Position, written_position};
use super::{ambiguity, wording};
use indexmap::{IndexMap, IndexSet};
use ll1_core::explain::Explainer;
use ll1_core::{Conflict, NonterminalId, TerminalSet, conflicts_of};
use ll1_decide::predict::Automaton;
use ll1_decide::{Decided, Fault, Method, Plan};
use ll1_model::Place;

/// The most choices at which two derivations are looked for.
const MAX_SEARCHED: usize = 200;

/// The most pairs of alternatives of one choice for which they are.
const MAX_PAIRS: usize = 3;

/// A choice in which several alternatives fit the next token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice<P = Place> {
    /// The rule that it is in.
    pub rule: String,
    /// The first of the alternatives, or the repetition.
    pub place: P,
    /// The tokens that several of them fit, as an input has them. `None` is the end of input.
    pub tokens: Vec<Option<String>>,
    /// What settles it, cheapest first. Different tokens can take different means.
    pub means: Vec<Means>,
    /// Whether some input has two derivations that part here.
    pub ambiguity: Ambiguity,
}

/// What settles a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Means {
    /// The rules were rewritten, so that one token does.
    Rewrite,
    /// The levels of the operators.
    Precedence,
    /// A `#[prefer]`.
    Prefer,
    /// In an adaptive choice, no input needs any alternative but the first that fits.
    Order,
    /// A `#[when]` condition.
    When,
    /// A switch on at most this many tokens.
    Lookahead(usize),
    /// An automaton that reads at most this many tokens, or with `None` any number.
    Automaton(Option<usize>),
    /// Trials of the alternatives in order.
    Backtrack,
    /// A search through all the alternatives at once.
    Search,
    /// Nothing does: it is a conflict.
    Unsettled,
}

/// What a bounded search for two derivations has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ambiguity {
    /// An input that has them, and its two readings, as a sentence.
    Found(String),
    /// Nothing, which is no proof that there is none.
    NotFound,
    /// The search was not made, as too many choices came before this one.
    NotSearched,
}

impl<P> Choice<P> {
    /// One with these fields.
    pub fn new(rule: String, place: P, tokens: Vec<Option<String>>, means: Vec<Means>) -> Self {
        Self { rule, place, tokens, means, ambiguity: Ambiguity::NotFound }
    }

    /// The same with its place in another form.
    pub fn placed<Q>(self, place: Q) -> Choice<Q> {
        let Self { rule, tokens, means, ambiguity, .. } = self;
        Choice { rule, place, tokens, means, ambiguity }
    }
}

/// A choice, with all the copies that a template or a rewrite has made of it.
struct Gathered {
    place: Place,
    tokens: TerminalSet,
    means: Vec<Means>,
    /// Its first copy, and whether that is in the grammar as written.
    head: (NonterminalId, bool),
}

/// Every such choice of a plan, in the order of the rules.
pub fn choices(plan: &Plan) -> Vec<Choice> {
    let context = FaultContext::new(&plan.values, &plan.decided);
    let mut all = gather(&context);
    all.sort_unstable_keys();
    let mut searches = 0..MAX_SEARCHED;
    let choices = all.into_iter().map(|(position, mut found)| {
        found.means.sort_unstable();
        found.means.dedup();
        let model = context.model();
        let ambiguity = match found.means[..] {
            [Means::Precedence] => Ambiguity::NotFound,
            _ if searches.next().is_none() => Ambiguity::NotSearched,
            _ => find_ambiguity(&context, found.head).map_or(Ambiguity::NotFound, Ambiguity::Found),
        };
        let spelled =
            |id| (id != ll1_core::TerminalId::END).then(|| wording::spelling(model, id).into());
        let mut tokens: Vec<_> = found.tokens.iter().map(spelled).collect();
        tokens.sort_by_key(Option::is_none);
        let rule = wording::written_name(model, position.rule).to_owned();
        Choice { rule, place: found.place, tokens, means: found.means, ambiguity }
    });
    choices.collect()
}

fn gather(context: &FaultContext) -> IndexMap<Position, Gathered> {
    let (decided, lowered) = (context.decided, context.lowered());
    let unsettled: IndexSet<_> = decided.faults.iter().flat_map(choosers).copied().collect();
    let mut all = IndexMap::<_, Gathered>::new();
    let mut add = |origin, tokens: TerminalSet, means: Vec<Means>, head| {
        let (place, position) = (lowered.source(origin).place, written_position(lowered, origin));
        let new = Gathered { place, tokens: TerminalSet::new(), means: Vec::new(), head };
        let known = all.entry(position).or_insert(new);
        // A rewrite is worth a word only where it has left nothing to do at run time.
        if means != [Means::Rewrite] || known.means.is_empty() {
            known.tokens.union_with(&tokens);
            known.means.extend(means);
        }
    };
    for id in decided.plain.nonterminals() {
        let productions = decided.plain.alternatives(id);
        let tokens = contested(decided, id);
        let meets = |&&it: &&_| decided.analysis.guide(it).intersects(&tokens);
        if let Some(&first) = productions.iter().find(meets) {
            let means = match unsettled.contains(&id) {
                true => vec![Means::Unsettled],
                false => means(decided, id, &tokens),
            };
            add(context.production(first).origin, tokens, means, (id, false));
        }
    }
    let (plain, analysis) = (&context.plain, &context.analysis);
    for id in plain.nonterminals().filter(|&id| analysis.is_reachable(id)) {
        let productions = plain.alternatives(id);
        let mut tokens = TerminalSet::shared_by(productions.iter().map(|&it| analysis.guide(it)));
        let mut means = Means::Rewrite;
        if context.is_operator_loop(id) {
            (tokens, means) = (analysis.first(id).clone(), Means::Precedence);
        }
        if let Some(&first) = productions.iter().find(|&&it| analysis.guide(it).intersects(&tokens))
        {
            add(plain.production(first).origin, tokens, vec![means], (id, true));
        }
    }
    all
}

/// The nonterminals that a fault leaves without a decision.
fn choosers(fault: &Fault) -> &[NonterminalId] {
    match fault {
        Fault::LeftRecursion(group) => group,
        Fault::Conflict { nonterminal: id, .. }
        | Fault::Shadowed { nonterminal: id, .. }
        | Fault::LookaheadTooLarge(id) => std::slice::from_ref(id),
    }
}

/// The tokens that several alternatives fit, by their sets or as soft keywords.
fn contested(decided: &Decided, id: NonterminalId) -> TerminalSet {
    let decision = &decided.decisions[id.index()];
    let alternatives = decided.lowered.grammar[id].alternatives.iter();
    let guides = alternatives.zip(decided.plain.alternatives(id)).map(|(alternative, &it)| {
        let (guide, only) = (decided.analysis.guide(it), alternative.selection.only.as_ref());
        only.map_or(guide.clone(), |only| guide.intersection(only))
    });
    let mut tokens = TerminalSet::shared_by(&guides.collect::<Vec<_>>());
    tokens.union_with(&TerminalSet::shared_by(&decision.guides));
    tokens.union_with(&decision.settled_by_order);
    tokens
}

fn means(decided: &Decided, id: NonterminalId, contested: &TerminalSet) -> Vec<Means> {
    let decision = &decided.decisions[id.index()];
    let rivals =
        || decided.live(id).filter(|&(index, _)| decision.guides[index].intersects(contested));
    let mut means = match &decision.method {
        Method::OneToken => Vec::new(),
        Method::Lookahead { switch, .. } => {
            let most = switch.paths().iter().map(|(tokens, _)| tokens.len()).max();
            Vec::from_iter(most.filter(|&k| k > 1).map(Means::Lookahead))
        }
        Method::Backtrack => vec![Means::Backtrack],
        Method::Adaptive(prediction) => {
            let mut means: Vec<_> = prediction.automata().flat_map(predictor).collect();
            means.extend(means.is_empty().then_some(Means::Search));
            means
        }
    };
    let obeys_preferences = !matches!(decision.method, Method::Backtrack);
    let attributes = [
        (Means::Prefer, obeys_preferences && rivals().any(|(_, it)| it.selection.preferred)),
        (Means::When, rivals().any(|(_, it)| it.selection.guard.is_some())),
        (Means::Order, !decision.settled_by_order.is_empty()),
    ];
    means.extend(attributes.into_iter().filter_map(|(means, is_used)| is_used.then_some(means)));
    means
}

/// An automaton can decide some inputs and hand others to the search.
fn predictor(automaton: &Automaton) -> impl Iterator<Item = Means> {
    let own = match automaton.depth() {
        _ if !automaton.may_decide() => None,
        Some(1) => Some(Means::Order),
        depth => Some(Means::Automaton(depth)),
    };
    own.into_iter().chain(automaton.may_search().then_some(Means::Search))
}

fn find_ambiguity(
    context: &FaultContext,
    (head, is_written): (NonterminalId, bool),
) -> Option<String> {
    let search = |conflict: Conflict| match is_written {
        true => Explainer::new(&context.plain).ambiguity(&conflict),
        false => ambiguity::find(context, &conflict),
    };
    let (grammar, analysis) = match is_written {
        true => (&context.plain, &context.analysis),
        false => (&context.decided.plain, &context.decided.analysis),
    };
    let found = conflicts_of(grammar, analysis, head).take(MAX_PAIRS).find_map(search)?;
    Some(ambiguity::readings(context, &found))
}
