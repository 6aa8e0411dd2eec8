//! What the three ways in have in common: from a grammar as read to its parser.

use crate::pipeline::{self, Parser, Target};
use ll1_model::Diagnostic;
use ll1_model::Lexing;
use ll1_syntax::read::File;
use ll1_syntax::{Resolved, resolve};

/// Reads and resolves the text of a grammar. There is a grammar unless there is an error.
#[cfg(feature = "inspect")]
pub(crate) fn read(source: &str) -> (Option<ll1_model::Grammar>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let file = ll1_syntax::read::parse_text(source, &mut diagnostics);
    let grammar = resolve(&file, &mut diagnostics).grammar;
    (Some(grammar).filter(|_| !has_errors(&diagnostics)), diagnostics)
}

/// Runs every check that can be trusted after the errors so far, and gives the parser if there are
/// none at all.
pub(crate) fn compile(
    file: &File,
    target: Target,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Parser> {
    let Resolved { grammar, is_intact } = resolve(file, diagnostics);
    if !is_intact {
        if let Lexing::BuiltIn(modes) = &grammar.lexing {
            ll1_lexer::build(&grammar, modes, diagnostics);
        }
        return None;
    }
    pipeline::compile(&grammar, target, diagnostics).filter(|_| !has_errors(diagnostics))
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
