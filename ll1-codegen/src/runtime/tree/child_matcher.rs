//! How a typed view finds the children that an accessor stands for. What recovery made up keeps
//! its place, so that a missing token does not shift the children round it.

use super::{Element, ElementKind, Node, NodeKind, Notes, Tok, Vec};

/// A state of the automaton that matches a node's children. It starts at step 0.
pub enum MatchStep {
    /// The kinds of child that it takes, the bindings that get the child, and the next step.
    Child(&'static [NodeKind], &'static [Tok], &'static [usize], usize),
    /// Two ways on, and the bindings for which the second comes first.
    Fork(usize, usize, &'static [usize]),
    // if noted_productions
    /// A production, the way on that comes first if the tree says that it began here, and the other.
    Trial(u32, usize, usize),
    /// The start of a hidden rule, and where to go on after it.
    Call(usize, usize),
    /// The end of a hidden rule, and where its callers go on.
    Return(&'static [usize]),
    End,
}

impl Element<'_> {
    fn missing(self) -> Option<ElementKind> {
        self.node().filter(|node| node.kind() == NodeKind::Error)?.missing()
    }

    fn stands_for(self) -> ElementKind {
        self.missing().unwrap_or(self.kind())
    }

    fn unless_made_up(self) -> Option<Self> {
        self.missing().is_none().then_some(self)
    }
}

impl ElementKind {
    fn is_among(self, nodes: &[NodeKind], tokens: &[Tok]) -> bool {
        match self {
            Self::Node(kind) => nodes.contains(&kind),
            Self::Token(kind) => tokens.contains(&kind),
        }
    }
}

impl<'tree> Node<'tree> {
    /// The children of these kinds; `None` for one made up.
    pub(crate) fn select(
        self,
        nodes: &'static [NodeKind],
        tokens: &'static [Tok],
    ) -> impl Iterator<Item = Option<Element<'tree>>> {
        let is_wanted = move |child: &Element<'_>| child.stands_for().is_among(nodes, tokens);
        self.children_with_tokens().filter(is_wanted).map(Element::unless_made_up)
    }

    /// The children that `steps` give to a binding; `None` for one made up.
    pub(crate) fn bound(
        self,
        steps: &'static [MatchStep],
        binding: usize,
    ) -> impl Iterator<Item = Option<Element<'tree>>> {
        let mut matcher = Matcher::new(
            steps,
            binding,
            // if noted_productions
            (self.notes(), self.leaves().start),
        );
        self.children_with_tokens().for_each(|child| matcher.take(child));
        matcher.into_last_to_first().into_iter().rev().map(Element::unless_made_up)
    }
}

/// Stacks that share their lower parts. Each is known by its top, and `None` is the empty one.
struct Stacks<T>(Vec<(T, Option<usize>)>);

impl<T: Copy> Stacks<T> {
    fn push(&mut self, stack: &mut Option<usize>, value: T) {
        self.0.push((value, stack.replace(self.0.len())));
    }

    fn pop(&self, stack: &mut Option<usize>) -> Option<T> {
        let (value, below) = self.0[(*stack)?];
        *stack = below;
        Some(value)
    }
}

/// One way to read the children so far.
#[derive(Clone, Copy, Default)]
struct Reading {
    step: usize,
    found: Option<usize>,
    callers: Option<usize>,
}

/// Follows all readings at once. Of those that meet at a step only the best goes on, which keeps
/// the time linear.
struct Matcher<'tree> {
    steps: &'static [MatchStep],
    binding: usize,
    /// Those that await a child or have ended, the best first.
    waiting: Vec<Reading>,
    /// Those yet to get that far, the best last.
    moving: Vec<Reading>,
    round: usize,
    /// For each step, the last round in which a reading came to it.
    visits: Vec<usize>,
    found: Stacks<Element<'tree>>,
    callers: Stacks<usize>,
    // if noted_productions
    /// The tree's notes, and the leaf after the last child taken.
    place: (&'tree Notes, usize),
}

impl<'tree> Matcher<'tree> {
    fn new(
        steps: &'static [MatchStep],
        binding: usize,
        // if noted_productions
        place: (&'tree Notes, usize),
    ) -> Self {
        let mut matcher = Self {
            steps,
            binding,
            waiting: Vec::new(),
            moving: Vec::new(),
            round: 0,
            visits: alloc::vec![0; steps.len()],
            found: Stacks(Vec::new()),
            callers: Stacks(Vec::new()),
            // if noted_productions
            place,
        };
        matcher.moving.push(Reading::default());
        matcher.settle();
        matcher
    }

    /// What no reading can take is left out: skipped text, and input that recovery passed over.
    fn take(&mut self, child: Element<'tree>) {
        let kind = child.stands_for();
        for mut reading in self.waiting.iter().rev().copied() {
            let MatchStep::Child(nodes, tokens, bindings, step) = self.steps[reading.step] else {
                continue;
            };
            if kind.is_among(nodes, tokens) {
                if bindings.contains(&self.binding) {
                    self.found.push(&mut reading.found, child);
                }
                self.moving.push(Reading { step, ..reading });
            }
        }
        if !self.moving.is_empty() {
            // if noted_productions
            self.place.1 = child.leaf_after();
            self.settle();
        }
    }

    fn settle(&mut self) {
        self.round += 1;
        self.waiting.clear();
        while let Some(mut reading) = self.moving.pop() {
            if core::mem::replace(&mut self.visits[reading.step], self.round) == self.round {
                continue;
            }
            match self.steps[reading.step] {
                MatchStep::Child(..) | MatchStep::End => self.waiting.push(reading),
                MatchStep::Fork(first, second, swapped) => {
                    let is_swapped = swapped.contains(&self.binding);
                    let ways = if is_swapped { [first, second] } else { [second, first] };
                    self.moving.extend(ways.map(|step| Reading { step, ..reading }));
                }
                // if noted_productions
                MatchStep::Trial(production, taken, other) => {
                    let began = self.place.0.began(self.place.1, production);
                    let ways = if began { [other, taken] } else { [taken, other] };
                    self.moving.extend(ways.map(|step| Reading { step, ..reading }));
                }
                MatchStep::Call(step, back) => {
                    self.callers.push(&mut reading.callers, back);
                    self.moving.push(Reading { step, ..reading });
                }
                // Its own caller is best. The others stand in for readings that met this one.
                MatchStep::Return(backs) => {
                    self.moving.extend(backs.iter().rev().map(|&step| Reading { step, ..reading }));
                    let own =
                        self.callers.pop(&mut reading.callers).filter(|it| backs.contains(it));
                    self.moving.extend(own.map(|step| Reading { step, ..reading }));
                }
            }
        }
    }

    /// In a tree that is only a root with leaves, there may be no reading that has ended.
    fn into_last_to_first(self) -> Vec<Element<'tree>> {
        let ended = self.waiting.iter().find(|it| matches!(self.steps[it.step], MatchStep::End));
        let mut top = ended.or(self.waiting.first()).and_then(|reading| reading.found);
        core::iter::from_fn(|| self.found.pop(&mut top)).collect()
    }
}
