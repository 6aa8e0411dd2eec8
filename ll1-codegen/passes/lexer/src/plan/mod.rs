//! Decides how generated code runs the automaton of one mode.
//!
//! The automaton is cut into *scanners*, which have no first byte in common, so that a parser that
//! knows the next byte runs only one. Each is code where its shape allows, and a table otherwise.

mod flow;
mod keywords;
mod layout;
mod perfect_hash;
mod run;
mod skip;
mod transitions;

pub(super) use flow::{Arm, Exit, Fallback, Flow, Trigger};
pub(super) use keywords::Keywords;
pub(super) use layout::Jump;
pub(super) use run::Run;
pub(super) use skip::Skipping;
pub(super) use transitions::Transitions;

use super::automaton::{Alphabet, Dfa, Edge, MAX_TABLE_STATES, START};
use super::mode::{ModeLexer, Outcome};
use super::ranges::Ranges;
use indexmap::IndexSet;
use ll1_core::TerminalId;
use ll1_core::graph::{self, Components};
use ll1_model::Mode;

#[derive(Clone)]
pub(super) struct Plan {
    pub scanners: Vec<Scanner>,
    pub keywords: Vec<Keywords>,
    pub skipping: Skipping,
}

#[derive(Clone)]
pub(super) struct Scanner {
    pub first_bytes: Ranges,
    /// The patterns that it can match, ascending.
    pub patterns: Vec<usize>,
    pub method: Method,
}

#[derive(Clone)]
pub(super) enum Method {
    /// Its one pattern matches the first byte and no more.
    OneByte,
    Code(Flow),
    Table(Transitions),
    /// It could read the same text over and over, as `x` and `x+y` do on a run of `x`. Where it
    /// has been before, it goes by the table and remembers what failed; elsewhere, by any code.
    Memoized(Option<Flow>, Transitions),
}

impl Plan {
    pub fn new(mode: &Mode, lexer: &ModeLexer) -> Self {
        let (dfa, keywords) = keywords::take_out(mode, lexer);
        let dfa = dfa.minimized();
        let groups = group_first_edges(&dfa, lexer).into_iter();
        let scanners = groups.map(|group| Scanner::new(group, &dfa, lexer)).collect();
        Self { scanners, keywords, skipping: Skipping::new(&dfa, lexer) }
    }

    /// A scanner whose table has more states than its entries can number.
    pub fn oversized_scanner(&self) -> Option<&Scanner> {
        self.scanners.iter().find(|scanner| match &scanner.method {
            Method::Table(table) | Method::Memoized(_, table) => {
                table.accepts.len() > MAX_TABLE_STATES
            }
            Method::OneByte | Method::Code(_) => false,
        })
    }
}

impl Scanner {
    fn new(Group { mut edges, first_bytes, .. }: Group, whole: &Dfa, lexer: &ModeLexer) -> Self {
        edges.sort_by_key(|edge| edge.class);
        let dfa = whole.entered_by(edges);
        let mut patterns: Vec<_> = dfa.states.iter().filter_map(|state| state.accept).collect();
        patterns.sort_unstable();
        patterns.dedup();
        let method = Method::choose(&dfa, &first_bytes, &lexer.alphabet, &lexer.outcomes);
        Self { first_bytes, patterns, method }
    }
}

impl Method {
    fn choose(dfa: &Dfa, first_bytes: &Ranges, alphabet: &Alphabet, outcomes: &[Outcome]) -> Self {
        let is_one_byte = matches!(&dfa.states[..], [_, only] if only.edges.is_empty())
            && first_bytes.values().all(|byte| byte <= alphabet.unit.max_single_byte());
        if is_one_byte {
            return Self::OneByte;
        }
        match Flow::new(dfa, alphabet, outcomes) {
            flow if can_rescan_without_bound(dfa) => {
                Self::Memoized(flow, Transitions::new(dfa, alphabet))
            }
            Some(flow) => Self::Code(flow),
            None => Self::Table(Transitions::new(dfa, alphabet)),
        }
    }
}

/// Whether, past a match, the scanner can go round a cycle that accepts nothing and that passes
/// the start of another of its own tokens. Without one, each byte is read a bounded number of times.
fn can_rescan_without_bound(dfa: &Dfa) -> bool {
    let accepts = |state: usize| dfa.states[state].accept.is_some();
    let mut successors = dfa.successors();
    let past_match = graph::reachable(&successors, (0..dfa.states.len()).filter(|&s| accepts(s)));
    for targets in &mut successors {
        targets.retain(|&target| !accepts(target));
    }
    let component = Components::new(&successors).of;
    (0..dfa.states.len()).filter(|&state| past_match[state] && !accepts(state)).any(|state| {
        let mut edges = dfa.states[state].edges.iter();
        edges.any(|edge| {
            component[edge.target] == component[state] && dfa.step(START, edge.class).is_some()
        })
    })
}

/// The edges from the start state that make one scanner.
struct Group {
    edges: Vec<Edge>,
    first_bytes: Ranges,
    /// The tokens that they lead to, or a lone `None` if they lead only to skipped text.
    tokens: IndexSet<Option<TerminalId>>,
}

/// The smallest groups that share neither a first byte nor a token.
fn group_first_edges(dfa: &Dfa, lexer: &ModeLexer) -> Vec<Group> {
    let successors = dfa.successors();
    let mut groups: Vec<Group> = Vec::new();
    for (target, classes) in dfa.states[START].classes_by_target() {
        let reached = graph::reachable(&successors, [target]).into_iter().zip(&dfa.states);
        let patterns =
            reached.filter_map(|(is_reached, state)| state.accept.filter(|_| is_reached));
        let mut tokens: IndexSet<_> = patterns.map(|index| lexer.outcomes[index].token).collect();
        if tokens.len() > 1 {
            tokens.shift_remove(&None);
        }
        let edges = classes.iter().map(|&class| Edge { class, target }).collect();
        let first_bytes = lexer.alphabet.unit.first_bytes(&lexer.alphabet.members(classes));
        let mut group = Group { edges, first_bytes, tokens };
        groups.retain_mut(|other| {
            let is_apart = other.tokens.is_disjoint(&group.tokens)
                && !other.first_bytes.overlaps(&group.first_bytes);
            if !is_apart {
                group.edges.append(&mut other.edges);
                group.tokens.extend(std::mem::take(&mut other.tokens));
                group.first_bytes = group.first_bytes.union(&other.first_bytes);
            }
            is_apart
        });
        groups.push(group);
    }
    groups.sort_by_key(|group| group.first_bytes.clone());
    groups
}
