//! Warns of what is declared and never used.

use super::Faults;
use super::fragments::references;
use super::lexicon::{Lexicon, Meaning};
use super::scope::{Scope, Symbol};
use super::tokens::DEFAULT_MODE;
use crate::read::ast::{File, ItemKind, Part, visit};
use indexmap::IndexSet;
use ll1_core::graph::reachable;
use ll1_model::{Diagnostic, Place};

pub(super) fn check(scope: &Scope, lexicon: &Lexicon, faults: &mut Faults) {
    check_rules_and_tokens(scope, lexicon, faults);
    check_fragments(scope.file, faults);
    check_modes(scope.file, faults);
}

fn warn(code: &'static str, what: &str, name: &str, place: Place, faults: &mut Faults) {
    if !name.starts_with('_') {
        let message = format!("the {what} `{name}` is never used");
        faults.report(Diagnostic::warning(code, message).label(place, ""));
    }
}

fn check_rules_and_tokens(scope: &Scope, lexicon: &Lexicon, faults: &mut Faults) {
    let rules = &scope.file.rules;
    let mut edges = vec![Vec::new(); rules.len()];
    let mut is_token_used = vec![false; lexicon.tokens.len() + 1];
    for (rule, callees) in rules.iter().zip(&mut edges) {
        visit(&rule.alternatives, &mut |part| {
            let Part::Item(item) = part else { return };
            match &item.kind {
                ItemKind::Name(name, _) => match scope.look_up(&name.text, rule) {
                    Some(Symbol::Rule(callee)) => callees.push(callee),
                    Some(Symbol::Token(id)) => is_token_used[id.index()] = true,
                    _ => {}
                },
                ItemKind::Literal(text) => {
                    if let Meaning::Token(id) = lexicon.meaning(text) {
                        is_token_used[id.index()] = true;
                    }
                }
                _ => {}
            }
        });
    }
    for (token, _) in lexicon.tokens.iter().zip(&is_token_used[1..]).filter(|(_, used)| !**used) {
        warn("unused-token", "token", &token.written, token.place, faults);
    }
    let is_root =
        |&index: &usize| rules[index].is_public || rules[index].name.text.starts_with('_');
    let is_reached = reachable(&edges, (0..rules.len()).filter(is_root));
    for (rule, _) in rules.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached) {
        let what = if rule.parameters.is_empty() { "rule" } else { "template" };
        warn("unused-rule", what, &rule.name.text, rule.name.place, faults);
    }
}

fn check_fragments(file: &File, faults: &mut Faults) {
    let of_tokens = file.tokens.iter().filter_map(|token| token.text.as_ref());
    let mut used = IndexSet::new();
    for text in of_tokens.chain(file.fragments.iter().map(|f| &f.text)).filter(|text| text.is_raw) {
        let regex = String::from_utf8_lossy(&text.bytes);
        used.extend(references(&regex).iter().map(|reference| reference.name.to_owned()));
    }
    for name in file.fragments.iter().map(|f| &f.name).filter(|name| !used.contains(&name.text)) {
        warn("unused-fragment", "fragment", &name.text, name.place, faults);
    }
}

fn check_modes(file: &File, faults: &mut Faults) {
    let mut entered = IndexSet::from([DEFAULT_MODE]);
    for token in &file.tokens {
        let own = token.mode.map(|index| &file.modes[index].text);
        let pushed = token.attributes.push.as_ref().map(|mode| &mode.text);
        entered.extend(pushed.filter(|_| pushed != own).map(String::as_str));
    }
    for mode in file.modes.iter().filter(|mode| !entered.contains(mode.text.as_str())) {
        warn("unused-mode", "mode", &mode.text, mode.place, faults);
    }
}
