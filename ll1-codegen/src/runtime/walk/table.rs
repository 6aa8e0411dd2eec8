//! The grammar as data: a `Rule` for each nonterminal. The rule functions never read it for a choice
//! that one token settles.

use super::{Set, Tok};

#[derive(Clone, Copy)]
pub enum Symbol {
    Token(Tok),
    /// An index into the table.
    Rule(usize),
    // if recovery
    /// The bounds of one level of nesting.
    Enter,
    // if recovery
    Leave,
}

pub struct Alternative<'t> {
    /// The tokens that can begin it.
    pub first: Set,
    /// The tokens on which it can be taken.
    pub guide: Set,
    pub can_be_empty: bool,
    pub condition: Option<usize>,
    pub body: &'t [Symbol],
    // if tree
    /// What leads from it back to the productions as written.
    pub undo: &'t [Undo],
}

/// An instruction that leads back to written productions. Each pass of the rewrite has a stack.
#[derive(Clone, Copy)]
pub enum Undo {
    /// This production comes before all those given so far.
    Give(u32),
    // if factored
    /// Pushes on a stack which of several readings the input turned out to be.
    Tell(usize, usize),
    // if factored
    /// Pops a reading from a stack, and runs that case, counting from this one.
    Ask(usize, usize),
    // if left_recursion
    /// A left-recursive rule ends here.
    Fence,
    // if left_recursion
    /// This production stands round all of that rule's earlier input.
    Hold(u32),
    // if left_recursion
    /// The rule begins here.
    Release,
}

pub struct Rule<'t> {
    pub alternatives: &'t [Alternative<'t>],
    // if forks
    pub method: Method<'t>,
    // if recovery
    /// The alternative with the shortest input.
    pub shortest: usize,
    // if nonassoc
    /// Where non-associative operators are waiting, the row without them.
    pub open_row: Option<usize>,
    // if adaptive
    /// Whether its choice can pass over an alternative that would lead to a sentence.
    pub commits: bool,
}

// if forks
/// How a rule chooses among the alternatives that the next token allows.
pub enum Method<'t> {
    OneToken,
    /// The most tokens looked at, and the tokens in turn that lead to each alternative.
    Lookahead(usize, &'t [(&'t [Set], usize)]),
    Backtrack,
    // if adaptive
    Adaptive(&'t Predictor<'t>),
}

// if adaptive
/// How an adaptive row chooses on a token that several of its alternatives can take.
pub struct Predictor<'t> {
    pub row: usize,
    pub call: [Symbol; 1],
    /// The name of its rule.
    pub rule: &'t str,
    /// The edges of each state of its automaton. Without states, the choice is searched.
    pub states: &'t [&'t [(Set, Next)]],
    /// The row has `#[backtrack]`, and its trials have to search.
    pub is_tried: bool,
    // if recovery
    /// The alternatives that can begin with the row itself.
    pub recursive: &'t [usize],
}

// if adaptive
/// Where an edge of an automaton leads.
#[derive(Clone, Copy)]
pub enum Next {
    Take(usize),
    /// This state looks at the following token.
    State(usize),
    Search,
}

// if adaptive
pub const fn predictor<'t>(
    row: usize,
    rule: &'t str,
    states: &'t [&'t [(Set, Next)]],
) -> Predictor<'t> {
    Predictor {
        row,
        call: [Symbol::Rule(row)],
        rule,
        states,
        is_tried: false,
        // if recovery
        recursive: &[],
    }
}

pub const fn alternative(
    first: Set,
    guide: Set,
    can_be_empty: bool,
    body: &[Symbol],
) -> Alternative<'_> {
    Alternative {
        first,
        guide,
        can_be_empty,
        condition: None,
        body,
        // if tree
        undo: &[],
    }
}

impl<'t> Alternative<'t> {
    // if conditions
    pub const fn when(mut self, condition: usize) -> Self {
        self.condition = Some(condition);
        self
    }

    // if tree
    pub const fn undone_by(mut self, undo: &'t [Undo]) -> Self {
        self.undo = undo;
        self
    }
}

impl Rule<'_> {
    pub fn is_choice(&self) -> bool {
        !matches!(self.alternatives, [Alternative { condition: None, .. }])
    }

    // if recovery
    /// Whether a token that begins it picks one meaning out of several.
    pub fn has_rivals(&self) -> bool {
        self.alternatives.iter().filter(|it| !it.can_be_empty).count() > 1
    }

    /// What to take on a token that selects nothing: the fault then shows further on, at the same
    /// token, once every other token that could stand there has been seen.
    pub fn empty_alternative(&self) -> Option<usize> {
        self.alternatives.iter().position(|it| it.can_be_empty && it.condition.is_none())
    }
}
