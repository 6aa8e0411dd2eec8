//! The passes from a resolved grammar to Rust.

use crate::emit::{Checked, Parser, Target, emit};
use crate::interpreter::accepts;
use ll1_decide::{Plan, SoftKeyword};
use ll1_lexer::Lexer;
use ll1_model::{Diagnostic, Grammar, Lexing};

/// Adds every fault to `diagnostics`, and gives a parser if none of them is an error.
pub(crate) fn compile(
    grammar: &Grammar,
    target: Target,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Parser> {
    Some(emit(grammar, &check(grammar, diagnostics)?, target))
}

/// Every pass but the last.
fn check<'g>(grammar: &'g Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Checked<'g>> {
    let (lexer, soft_keywords) = build_lexer(grammar, diagnostics);
    // Lowered, rewritten and decided, once for every product.
    let plan = Plan::new(grammar, &soft_keywords);
    let mut faults = ll1_explain::unproductive_rules(&plan.values);
    if faults.is_empty() {
        faults = ll1_explain::faults(&plan, &soft_keywords, accepts);
    }
    if faults.is_empty() && grammar.recovers() {
        faults.extend(plan.decided.check_completions());
    }
    if !faults.is_empty() {
        diagnostics.append(&mut faults);
        return None;
    }
    diagnostics.extend(ll1_explain::cautions(&plan, &soft_keywords, accepts));

    // The same decisions with the markers of the other products.
    let has_stand_ins = grammar.rules.iter().any(|rule| rule.recover.is_some());
    let recovering = has_stand_ins.then(|| plan.recovering(diagnostics)).flatten();
    let tree = grammar.tree.then(|| plan.tree(diagnostics)).flatten();
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    is_sound.then_some(Checked { lexer, soft_keywords, plan, recovering, tree })
}

/// The built-in lexer, if there is one and its patterns are right, and its soft keywords.
pub(crate) fn build_lexer(
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Option<Lexer>, Vec<SoftKeyword>) {
    let Lexing::BuiltIn(modes) = &grammar.lexing else { return (None, Vec::new()) };
    let lexer = ll1_lexer::build(grammar, modes, diagnostics);
    let fallback = |(id, _)| Some((id, lexer.as_ref()?.soft_fallback(id)?));
    let soft_keywords = grammar.terminals().filter_map(fallback).collect();
    (lexer, soft_keywords)
}
