//! What the three ways in have in common: from a grammar as read to its parser.

use crate::emit::{Parser, Target};
use crate::pipeline;
use ll1_model::{Diagnostic, Grammar, Lexing};
use ll1_syntax::read::File;
use ll1_syntax::{Resolved, resolve};

/// Reads and resolves the text of a grammar. There is a grammar unless there is an error.
#[cfg(feature = "inspect")]
pub(crate) fn read(source: &str) -> (Option<Grammar>, Vec<Diagnostic>) {
    use ll1_model::source::{FileId, Sources};
    let (mut diagnostics, span) = (Vec::new(), proc_macro2::Span::call_site());
    let file = ll1_syntax::read::parse_text(
        &Sources::of_text(source),
        FileId::MAIN,
        span,
        &mut diagnostics,
    );
    let grammar = resolve(&file, &mut diagnostics).grammar;
    (Some(grammar).filter(|_| !has_errors(&diagnostics)), diagnostics)
}

/// Resolves a grammar, and gives it if its rules are worth checking further, whatever errors there
/// are. If they are not, its tokens still are, and are checked here.
pub(crate) fn intact_grammar(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let Resolved { grammar, is_intact } = resolve(file, diagnostics);
    if !is_intact && let Lexing::BuiltIn(modes) = &grammar.lexing {
        ll1_lexer::build(&grammar, modes, diagnostics);
    }
    is_intact.then_some(grammar)
}

/// Runs the other checks, and gives the parser if there are no errors at all.
pub(crate) fn compile(
    grammar: &Grammar,
    target: Target,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Parser> {
    pipeline::compile(grammar, target, diagnostics).filter(|_| !has_errors(diagnostics))
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
