//! The passes from a resolved grammar to Rust.

use crate::accord::reconcile;
use crate::emit::emit;
use ll1_decide::lower::{Product, lower};
use ll1_decide::{Decided, SoftKeyword, decide};
use ll1_lexer::Lexer;
use ll1_model::Diagnostic;
use ll1_model::{Grammar, Lexing};
use proc_macro2::{Ident, TokenStream};

/// Where the generated code is going.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// Straight to rustc.
    Macro,
    /// To a file, where `#[doc = "ll1:comment .."]` is printed as an ordinary comment.
    #[cfg(feature = "build")]
    Text,
}

/// A parser, ready to be handed to rustc or printed.
pub(crate) struct Parser {
    pub tokens: TokenStream,
    /// The module after `tokens`, which holds `support_text` and then `support_tokens`.
    pub support_module: Ident,
    /// Formatted Rust, with its comments.
    pub support_text: String,
    pub support_tokens: TokenStream,
}

/// A grammar without errors. Emitting it cannot fail.
pub(crate) struct Checked<'g> {
    /// `None` if the user brings one.
    pub lexer: Option<Lexer>,
    pub soft_keywords: Vec<SoftKeyword>,
    /// One for each product that the grammar asks for, `Product::Values` first.
    pub parsers: Vec<Decided<'g>>,
    /// The tree's parser may not accept the same inputs as the plain one.
    pub tree_differs: bool,
}

/// Adds every fault to `diagnostics`, and gives a parser if none of them is an error.
pub(crate) fn compile(
    grammar: &Grammar,
    target: Target,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Parser> {
    Some(emit(grammar, &check(grammar, diagnostics)?, target))
}

/// Every pass but the last.
pub(crate) fn check<'g>(
    grammar: &'g Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Checked<'g>> {
    let lexer = match &grammar.lexing {
        Lexing::BuiltIn(modes) => ll1_lexer::build(grammar, modes, diagnostics),
        Lexing::Outside(_) => None,
    };
    let fallback = |(id, _)| Some((id, lexer.as_ref()?.soft_fallback(id)?));
    let soft_keywords: Vec<_> = grammar.terminals().filter_map(fallback).collect();
    let (mut parsers, mut tree_differs) = (Vec::new(), false);
    for product in products(grammar) {
        // Plain productions with markers, which know what the user wrote.
        let written = lower(grammar, product);
        // Without what is unreachable, and nearer to LL(1) where the grammar asks for it.
        let rewritten = written.rewritten();
        // With its sets, and a way to make each choice or a fault.
        let mut decided = decide(rewritten, &soft_keywords);
        let mut faults = ll1_explain::unproductive_rules(&written);
        if faults.is_empty() {
            faults = ll1_explain::faults(&written, &decided, &soft_keywords);
        }
        if faults.is_empty() && product != Product::Values {
            faults.extend(decided.check_completions());
        }
        if !faults.is_empty() {
            diagnostics.append(&mut faults);
            return None;
        }
        if let Some(plain) = parsers.first() {
            tree_differs |= reconcile(plain, (written, &mut decided), &soft_keywords, diagnostics);
        }
        parsers.push(decided);
    }
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    is_sound.then_some(Checked { lexer, soft_keywords, parsers, tree_differs })
}

fn products(grammar: &Grammar) -> impl Iterator<Item = Product> {
    let recovers = grammar.rules.iter().any(|rule| rule.recover.is_some());
    let asked = [
        (Product::Values, true),
        (Product::RecoveredValues, recovers),
        (Product::Tree, grammar.tree),
    ];
    asked.into_iter().filter_map(|(product, is_asked)| is_asked.then_some(product))
}
