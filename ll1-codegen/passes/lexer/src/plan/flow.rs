//! A scanner as a control-flow graph over bytes, with one node for each state.

use super::layout::Layout;
use super::run::Run;
use crate::automaton::{Alphabet, Dfa, START};
use crate::mode::Outcome;
use crate::ranges::{Ranges, Unit, to_byte};
use ll1_core::graph;

/// Past this, code is slow to compile and no quicker to run than a table.
const MAX_STATES_AS_CODE: usize = 200;

/// A set of characters with more ranges than this is searched for in a table.
const MAX_RANGES_IN_PATTERN: usize = 4;

#[derive(Clone)]
pub(crate) struct Flow {
    pub nodes: Vec<Node>,
    pub layout: Layout,
}

#[derive(Clone)]
pub(crate) struct Node {
    /// The bytes that it passes before anything else.
    pub run: Option<Run>,
    pub exit: Exit,
    /// What it gives if no exit fits.
    pub fallback: Fallback,
}

#[derive(Clone)]
pub(crate) enum Exit {
    /// The first arm that fits is taken.
    Arms(Vec<Arm>),
    /// The only way on is this text.
    Text(Vec<u8>, usize),
}

#[derive(Clone)]
pub(crate) struct Arm {
    pub trigger: Trigger,
    pub target: usize,
}

#[derive(Clone)]
pub(crate) enum Trigger {
    /// One of these bytes.
    Byte(Ranges),
    /// The whole character that begins with one of these bytes.
    FirstByte(Ranges),
    /// One of a few characters beyond ASCII.
    FewChars(Ranges),
    /// One of many.
    ManyChars(Ranges),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fallback {
    /// This pattern matches up to here.
    Accept(usize),
    /// Nothing has matched on the way here.
    Invalid,
    /// Something has.
    Earlier,
    /// It depends on the way.
    EarlierOrInvalid,
}

impl Trigger {
    pub fn is_decided_by_byte(&self) -> bool {
        matches!(self, Self::Byte(_) | Self::FirstByte(_))
    }
}

impl Flow {
    /// `None` if the automaton is better off as a table.
    pub(super) fn new(dfa: &Dfa, alphabet: &Alphabet, outcomes: &[Outcome]) -> Option<Self> {
        if dfa.states.len() > MAX_STATES_AS_CODE {
            return None;
        }
        // Code works out a match before it tries for a longer one, which an effect forbids.
        let has_tentative_effect = dfa.states.iter().any(|state| {
            state.accept.is_some_and(|pattern| outcomes[pattern].has_effect())
                && state.edges.iter().any(|edge| dfa.states[edge.target].accept.is_none())
        });
        if has_tentative_effect {
            return None;
        }
        let after_loop = after_loop(dfa);
        let mut nodes = Vec::new();
        for (state, fallback) in fallbacks(dfa).into_iter().enumerate() {
            let (looping, arms) = loop_and_arms(dfa, state, alphabet);
            let run = looping.map(if after_loop[state] { Run::new } else { Run::leading });
            nodes.push(Node { run, exit: Exit::Arms(arms), fallback });
        }
        join_texts(&mut nodes);
        let layout = Layout::new(&nodes.iter().map(Node::targets).collect::<Vec<_>>())?;
        Some(Self { nodes, layout })
    }
}

impl Node {
    /// One for each way out.
    fn targets(&self) -> Vec<usize> {
        match &self.exit {
            Exit::Arms(arms) => arms.iter().map(|arm| arm.target).collect(),
            Exit::Text(_, target) => vec![*target],
        }
    }

    /// The one byte that must come next, and where it leads.
    fn forced_byte(&self) -> Option<(u8, usize)> {
        let Exit::Arms(arms) = &self.exit else { return None };
        let [Arm { trigger: Trigger::Byte(bytes), target }] = &arms[..] else { return None };
        let is_forced = self.run.is_none() && !matches!(self.fallback, Fallback::Accept(_));
        bytes.only().filter(|_| is_forced).map(|byte| (to_byte(byte), *target))
    }
}

/// The bytes on which a state stays as it is, and its other ways on.
fn loop_and_arms(dfa: &Dfa, state: usize, alphabet: &Alphabet) -> (Option<Ranges>, Vec<Arm>) {
    let unit = alphabet.unit;
    let (mut looping, mut arms, mut char_arms) = (None, Vec::new(), Vec::new());
    for (target, classes) in dfa.states[state].classes_by_target() {
        let members = alphabet.members(classes);
        let mut bytes = members.between(0, unit.max_single_byte());
        let chars = members.between(unit.max_single_byte() + 1, unit.max());
        // The input is valid UTF-8, so all the characters beyond ASCII are all the high bytes.
        let takes_any_char = unit == Unit::Char && chars.covers(0x80, unit.max());
        if takes_any_char {
            bytes = bytes.union(&Ranges::span(0x80, 0xFF));
        } else if !chars.is_empty() {
            char_arms.push((chars, target));
        }
        if bytes.is_empty() {
            continue;
        } else if target == state {
            looping = Some(bytes);
        } else if takes_any_char {
            arms.push(Arm { trigger: Trigger::FirstByte(bytes), target });
        } else {
            arms.push(Arm { trigger: Trigger::Byte(bytes), target });
        }
    }
    // A table may hold what earlier arms took, so that states which differ only there share it.
    char_arms.sort_by_key(|(chars, _)| chars.range_count());
    let mut taken = Ranges::default();
    for (chars, target) in char_arms {
        taken = taken.union(&chars);
        let trigger = match chars.range_count() {
            ..=MAX_RANGES_IN_PATTERN => Trigger::FewChars(chars),
            _ => Trigger::ManyChars(taken.clone()),
        };
        arms.push(Arm { trigger, target });
    }
    (looping, arms)
}

/// For each state, whether it can come after another that loops.
fn after_loop(dfa: &Dfa) -> Vec<bool> {
    let successors = dfa.successors();
    let looping = successors.iter().enumerate().filter(|(state, targets)| targets.contains(state));
    let exits = looping.flat_map(|(state, targets)| targets.iter().filter(move |&&t| t != state));
    graph::reachable(&successors, exits.copied())
}

fn fallbacks(dfa: &Dfa) -> Vec<Fallback> {
    let accept = |state: usize| dfa.states[state].accept;
    let mut successors = dfa.successors();
    successors.iter_mut().for_each(|targets| targets.retain(|&target| accept(target).is_none()));
    let states = 0..dfa.states.len();
    let after_none = graph::reachable(&successors, [START]);
    let after_match =
        graph::reachable(&successors, states.clone().filter(|&s| accept(s).is_some()));
    let fallback = |state| match (accept(state), after_match[state], after_none[state]) {
        (Some(pattern), ..) => Fallback::Accept(pattern),
        (None, false, _) => Fallback::Invalid,
        (None, true, false) => Fallback::Earlier,
        (None, true, true) => Fallback::EarlierOrInvalid,
    };
    states.map(fallback).collect()
}

/// Turns each chain of forced bytes into one comparison, leaving its inner nodes unreachable.
fn join_texts(nodes: &mut [Node]) {
    let mut entries = vec![0; nodes.len()];
    nodes.iter().flat_map(Node::targets).for_each(|target| entries[target] += 1);
    // The first byte stays apart, as the caller has often tested it. Breadth-first order brings
    // the head of each chain before the rest.
    for head in START + 1..nodes.len() {
        let Some((first, mut target)) = nodes[head].forced_byte() else { continue };
        let mut text = vec![first];
        while entries[target] == 1
            && let Some((byte, next)) = nodes[target].forced_byte()
        {
            text.push(byte);
            nodes[target].exit = Exit::Arms(Vec::new());
            target = next;
        }
        if text.len() > 1 {
            nodes[head].exit = Exit::Text(text, target);
        }
    }
}
