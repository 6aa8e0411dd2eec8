//! Whether a grammar can be made into a parser, and if not, whether more lookahead would do.

use crate::error::{Answer, Error, Result};
use crate::grammar_file::{Content, GrammarFile};
use crate::textbook;
use ll1_codegen::Diagnostics;
use ll1_core::lookahead::Lookahead;
use ll1_core::{Analysis, Grammar, LeftRecursion, TooLarge};

/// The most tokens of lookahead that are tried.
pub const MAX_LOOKAHEAD: usize = 6;

pub struct Verdict {
    pub finding: Finding,
    pub diagnostics: Diagnostics,
    /// Whether the grammar is in a notation that has attributes.
    has_attributes: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Ll1,
    /// Not LL(1) as it stands, but it compiles.
    SettledByAttributes,
    /// It compiles, and some choices ask a predictor.
    Adaptive,
    LeftRecursive,
    /// The least `k` for which it is strong LL(k), if there is one up to the bound.
    Conflicts(Option<usize>),
    /// The search for that `k` gave up.
    ConflictsUnmeasured(TooLarge),
    /// Only for `#![tree]`, `#[recover]` or soft keywords, so the plain sets do not show them.
    ConflictsOfAttributes,
    /// Something other than a conflict is wrong.
    Faulty,
}

impl Verdict {
    pub fn of(file: &GrammarFile) -> Self {
        let diagnostics = match &file.content {
            Content::Textbook(reading) => {
                Diagnostics::from_list(&file.source.text, textbook::findings::all(reading))
            }
            Content::Generator(_) => file.source.compiler_diagnostics(),
        };
        let has_conflicts = file.inspected().is_some_and(|grammar| grammar.has_conflicts())
            || diagnostics.iter().any(|it| matches!(it.code, "conflict" | "left-recursion"));
        let finding = match (diagnostics.has_errors(), has_conflicts) {
            (true, true) => remedy(file),
            (true, false) => Finding::Faulty,
            (false, _) if textbook::is_ll1(&in_use(file.written())) => Finding::Ll1,
            (false, _) if file.inspected().is_some_and(|it| it.is_adaptive()) => Finding::Adaptive,
            (false, _) => Finding::SettledByAttributes,
        };
        Self { finding, diagnostics, has_attributes: file.inspected().is_some() }
    }

    /// For a grammar that could not be read.
    pub fn faulty(diagnostics: Diagnostics) -> Self {
        Self { finding: Finding::Faulty, diagnostics, has_attributes: false }
    }

    pub fn answer(&self) -> Result<Answer> {
        match self.finding {
            Finding::Ll1 | Finding::SettledByAttributes | Finding::Adaptive => Ok(Answer::Yes),
            Finding::Faulty => Err(Error::Reported),
            _ => Ok(Answer::No),
        }
    }

    pub fn is_yes(&self) -> bool {
        matches!(self.answer(), Ok(Answer::Yes))
    }

    /// Whether every error has a fix that loses no input.
    fn is_mendable(&self) -> bool {
        let mut errors = self.diagnostics.with_fixes().filter(|(it, _)| it.is_error());
        self.diagnostics.has_errors()
            && errors.all(|(_, fixes)| fixes.iter().any(|it| it.keeps_language))
    }

    /// One line about the file of this name.
    pub fn summary(&self, name: &str) -> String {
        let but = |remedy: &str| format!("{name} is not LL(1); {remedy}");
        let fix = "`ll1 fix` can add the attributes that it needs";
        match self.finding {
            Finding::Conflicts(Some(k)) if self.is_mendable() => {
                but(&format!("{k} tokens of lookahead would do, and {fix}"))
            }
            _ if self.is_mendable() => but(fix),
            // The plain sets do not know all that attributes can do, so they may not speak against it.
            Finding::LeftRecursive | Finding::Conflicts(None) | Finding::ConflictsUnmeasured(_)
                if self.has_attributes =>
            {
                but("the help of each error says what to change")
            }
            Finding::Ll1 => format!("{name} is LL(1)"),
            Finding::SettledByAttributes => {
                format!("{name} is LL(1) with the help of its attributes")
            }
            Finding::Adaptive => format!("{name} compiles, with adaptive choices"),
            Finding::LeftRecursive => but("it is left-recursive, so no lookahead would do"),
            Finding::Conflicts(Some(k)) => {
                but(&format!("{k} tokens of lookahead would do: it is strong LL({k})"))
            }
            Finding::Conflicts(None) => {
                but(&format!("nor is it strong LL(k) for any k up to {MAX_LOOKAHEAD}"))
            }
            Finding::ConflictsUnmeasured(limit) => {
                but(&format!("whether more lookahead would do is not known, as {limit}"))
            }
            Finding::ConflictsOfAttributes => but("its attributes bring conflicts of their own"),
            Finding::Faulty => format!("{name} has errors"),
        }
    }
}

/// The generator does not look at rules that no `pub` rule reaches.
fn in_use(grammar: &Grammar) -> Grammar {
    let analysis = Analysis::new(grammar);
    grammar.filtered(|id| analysis.is_reachable(grammar.production(id).head))
}

fn remedy(file: &GrammarFile) -> Finding {
    let grammar = file.effective();
    let analysis = Analysis::new(grammar);
    let recursion = LeftRecursion::new(grammar, &analysis);
    let matters = |&id: &_| file.inspected().is_none() || analysis.is_reachable(id);
    if recursion.groups().iter().flatten().any(matters) {
        return Finding::LeftRecursive;
    }
    let least = match file.inspected() {
        Some(grammar) => grammar.least_lookahead(MAX_LOOKAHEAD),
        None => Lookahead::new(grammar, &analysis).least_k_of_grammar(MAX_LOOKAHEAD),
    };
    match least {
        Ok(Some(1)) => Finding::ConflictsOfAttributes,
        Ok(k) => Finding::Conflicts(k),
        Err(limit) => Finding::ConflictsUnmeasured(limit),
    }
}
