//! What each route made of one input, and how those answers must agree with each other.
//!
//! One grammar has one derivation for an input, so all routes accept the same inputs, and give the
//! same first error for the rest. They may differ only by what they cannot know: a tree and the
//! interpreter run no actions, and each route needs its own amount of stack.

use crate::harness;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Plain,
    Recovering,
    Tree,
    /// What `ll1 parse` runs.
    Interpreter,
    /// The plain parser of an earlier release.
    Released,
}

/// What one route made of an input. Each field is empty if there is no such thing.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Answer {
    /// For a tree and the interpreter, the outline.
    pub value: String,
    pub first_error: String,
    /// What each action made, in order.
    pub log: String,
}

impl Answer {
    pub fn action_failed(&self) -> bool {
        self.first_error.starts_with("Action")
    }

    pub fn is_too_deep(&self) -> bool {
        self.first_error.starts_with("TooDeep")
    }

    pub fn is_too_ambiguous(&self) -> bool {
        self.first_error.starts_with("TooAmbiguous")
    }

    fn has_same_error(&self, other: &Self) -> bool {
        let ran_out_of_stack =
            [self, other].iter().any(|it| it.first_error == harness::OUT_OF_STACK);
        self.first_error == other.first_error
            || (ran_out_of_stack && self.is_too_deep() && other.is_too_deep())
    }
}

/// The plain parser's comes first. The interpreter's is missing if it had to guess a condition.
pub struct Answers(pub Vec<(Route, Answer)>);

pub fn demand(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), String> {
    holds.then_some(()).ok_or_else(complaint)
}

impl Answers {
    pub fn plain(&self) -> &Answer {
        &self.0[0].1
    }

    pub fn by(&self, route: Route) -> Option<&Answer> {
        self.0.iter().find(|(it, _)| *it == route).map(|(_, answer)| answer)
    }

    /// The tree as written, without bindings, if `route` has one and found no error.
    pub fn outline_by(&self, route: Route) -> Option<String> {
        let valid = self.by(route).filter(|it| it.first_error.is_empty());
        valid.map(|it| harness::without_bindings(&it.value))
    }

    /// `tree_may_differ` if the grammar has a condition that reads what its actions change.
    pub fn check_agreement(&self, tree_may_differ: bool) -> Result<(), String> {
        let plain = self.plain();
        let same_error = |it: &Answer| it.has_same_error(plain);
        self.compare(Route::Plain, Route::Recovering, |plain, recovering| {
            if plain.first_error.is_empty() { plain == recovering } else { same_error(recovering) }
        })?;
        self.compare(Route::Plain, Route::Tree, |plain, tree| {
            tree.log.is_empty() && (same_error(tree) || plain.action_failed() || tree_may_differ)
        })?;
        self.compare(Route::Plain, Route::Interpreter, |plain, interpreter| {
            same_error(interpreter) || plain.action_failed()
        })?;
        self.compare(Route::Tree, Route::Interpreter, |tree, interpreter| {
            tree.has_same_error(interpreter)
                && self.outline_by(Route::Tree) == self.outline_by(Route::Interpreter)
        })?;
        self.compare(Route::Plain, Route::Released, |plain, released| {
            plain == released || (plain.is_too_deep() && same_error(released))
        })
    }

    fn compare(
        &self,
        one: Route,
        other: Route,
        agree: impl Fn(&Answer, &Answer) -> bool,
    ) -> Result<(), String> {
        let pair = self.by(one).zip(self.by(other));
        demand(pair.is_none_or(|(one, other)| agree(one, other)), || {
            format!("{one:?} and {other:?} disagree")
        })
    }
}
