//! Builds a tree from the choices that a walk of the table made.
//!
//! The table has the rewritten grammar, but the tree has the grammar as written. After
//! `s = a "=" | b ";"` has been factored, only the last choice tells whether the input began with an
//! `a` or a `b`. So the choices are first read backwards, which gives the written productions, and
//! those are then run forwards.

use super::{Alternative, NodeKind, Tok, Undo, Vec};

/// An instruction of a written production. An *opening* is the place where a rule began.
#[derive(Clone, Copy)]
pub enum Build {
    Take(Tok),
    /// Runs the next production.
    Child,
    /// Pushes an opening.
    Open,
    /// Makes a node from the top opening to here.
    Wrap(NodeKind),
    /// Pops an opening.
    Close,
    // if operators
    /// The top opening is an operator with this floor, which awaits its right operand.
    Await(usize, Option<NodeKind>),
    // if operators
    /// Makes the nodes of the waiting operators whose floor is above this power.
    Finish(usize),
}

/// The position of a rule's first token, and the number of nodes before it.
pub type Opening = (usize, usize);

/// Whatever receives the tokens and nodes, each node after its children.
pub trait Grower {
    fn add_token(&mut self, token: Tok);
    fn opening(&self) -> Opening;
    fn add_node(&mut self, kind: NodeKind, opening: Opening);
    // if noted_productions
    /// The written production with this number begins here.
    fn note(&mut self, _production: u32) {}
}

/// The grammar as written, and the way back to it.
pub struct Written<'t> {
    pub productions: &'t [&'t [Build]],
    // if factored
    pub cases: &'t [&'t [Undo]],
}

#[derive(Default)]
struct Undoing {
    /// Last first.
    productions: Vec<u32>,
    // if factored
    readings: Vec<Vec<usize>>,
    // if left_recursion
    /// `None` is a fence.
    held: Vec<Option<u32>>,
}

impl Written<'_> {
    /// `taken` has every alternative of a whole walk, in order.
    pub fn grow(&self, taken: Vec<&Alternative<'_>>, tree: &mut impl Grower) {
        let mut undoing = Undoing::default();
        undoing.productions.reserve(taken.len());
        for alternative in taken.into_iter().rev() {
            self.undo(alternative.undo, &mut undoing);
        }
        self.build(undoing.productions, tree);
    }

    #[inline]
    fn undo(&self, program: &[Undo], undoing: &mut Undoing) {
        for &step in program {
            match step {
                Undo::Give(production) => undoing.productions.push(production),
                // if factored
                Undo::Tell(stack, reading) => {
                    undoing.readings.resize(undoing.readings.len().max(stack + 1), Vec::new());
                    undoing.readings[stack].push(reading);
                }
                // if factored
                Undo::Ask(stack, first) => {
                    let reading = undoing.readings[stack].pop().unwrap_or_default();
                    self.undo(self.cases[first + reading], undoing);
                }
                // if left_recursion
                Undo::Fence => undoing.held.push(None),
                // if left_recursion
                Undo::Hold(production) => undoing.held.push(Some(production)),
                // if left_recursion
                Undo::Release => {
                    undoing.productions.extend(core::iter::from_fn(|| undoing.held.pop()?));
                }
            }
        }
    }

    fn build(&self, mut productions: Vec<u32>, tree: &mut impl Grower) {
        let (mut steps, mut callers, mut openings) = (&[Build::Child][..], Vec::new(), Vec::new());
        // if operators
        let mut waiting = Vec::new();
        loop {
            let [step, rest @ ..] = steps else {
                let Some(outer) = callers.pop() else { return };
                steps = outer;
                continue;
            };
            steps = rest;
            match *step {
                Build::Take(token) => tree.add_token(token),
                Build::Child => {
                    let Some(production) = productions.pop() else { continue };
                    // if noted_productions
                    tree.note(production);
                    if !rest.is_empty() {
                        callers.push(rest);
                    }
                    steps = self.productions[production as usize];
                }
                Build::Open => openings.push(tree.opening()),
                Build::Wrap(kind) => tree.add_node(kind, openings[openings.len() - 1]),
                Build::Close => _ = openings.pop(),
                // if operators
                Build::Await(floor, kind) => waiting.push((openings.len(), floor, kind)),
                // if operators
                Build::Finish(power) => {
                    // Only an operator right below the operand is one of this use of the rule.
                    while let Some((height, _, kind)) =
                        waiting.pop_if(|it| it.0 + 1 == openings.len() && it.1 > power)
                    {
                        openings.truncate(height);
                        if let Some(kind) = kind {
                            tree.add_node(kind, openings[height - 1]);
                        }
                    }
                }
            }
        }
    }
}
