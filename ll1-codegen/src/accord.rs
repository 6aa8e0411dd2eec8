//! Makes the tree agree with the plain parser where a `#[prefer]` rules out inputs for one only.

use ll1_core::marked::Strategy;
use ll1_decide::lower::{Lowered, Product};
use ll1_decide::{Decided, SoftKeyword, decide};
use ll1_explain::lost_only_by;
use ll1_model::Diagnostic;

/// How many rules may be given trials.
const MAX_ROUNDS: usize = 4;

/// Where the tree's parser loses an input, it tries the alternatives of that rule in turn. Says
/// whether the two parsers differed, so that the errors must be those of the plain grammar.
pub(crate) fn reconcile<'g>(
    plain: &Decided,
    (mut written, other): (Lowered<'g>, &mut Decided<'g>),
    soft_keywords: &[SoftKeyword],
    diagnostics: &mut Vec<Diagnostic>,
) -> bool {
    let (mut loss, gain) = (lost_only_by(other, plain), lost_only_by(plain, other));
    if written.product != Product::Tree {
        diagnostics.extend(loss.or(gain).map(|it| it.warning));
        return false;
    }
    let differs = loss.is_some() || gain.is_some();
    for _ in 0..MAX_ROUNDS {
        let Some(rule) = loss.as_ref().map(|it| it.rule) else { break };
        for id in written.grammar.ids() {
            if written.grammar[id].owner == rule {
                written.grammar[id].strategy = Strategy::Backtrack;
            }
        }
        let tried = decide(written.rewritten(), soft_keywords);
        if !tried.faults.is_empty() || tried.check_completions().is_some() {
            break;
        }
        loss = lost_only_by(&tried, plain);
        *other = tried;
    }
    diagnostics.extend(loss.map(|it| it.warning));
    differs
}
