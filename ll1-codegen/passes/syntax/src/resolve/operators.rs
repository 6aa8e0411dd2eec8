//! Checks that the alternatives of a rule with precedence have the shapes that their attributes
//! say.

use super::Faults;
use super::scope::Scope;
use crate::read::ast::{Alternative, BoundItem, Item, ItemKind, Rule};
use indexmap::IndexMap;
use ll1_model::Diagnostic;
use ll1_model::{Fixity, Operator};

/// Each such level multiplies the states that the operator loop must tell apart.
const MAX_NONASSOC_LEVELS: usize = 6;

pub(super) fn check(scope: &Scope, faults: &mut Faults) {
    for rule in scope.file.rules.iter().filter(|rule| operators(rule).next().is_some()) {
        for alternative in &rule.alternatives {
            if has_unknown_end(alternative, rule, scope) {
                faults.is_intact = false;
            } else {
                check_shape(alternative, rule, faults);
            }
        }
        check_levels(rule, faults);
        if operators(rule).count() == rule.alternatives.len() {
            let message = format!("every alternative of `{}` is an operator", rule.name.text);
            faults.report_damage(
                Diagnostic::error("no-operand", message)
                    .label(rule.name.place, "")
                    .help("add one without an operator attribute, such as a number or a name"),
            );
        }
    }
}

fn operators(rule: &Rule) -> impl Iterator<Item = Operator> {
    rule.alternatives.iter().filter_map(|alternative| alternative.attributes.operator)
}

fn without_wrappers(item: &Item) -> &ItemKind {
    match &item.kind {
        ItemKind::Text(inner) | ItemKind::Spanned(inner) => without_wrappers(inner),
        kind => kind,
    }
}

/// An unknown name at either end may be a misspelt operand.
fn has_unknown_end(alternative: &Alternative, rule: &Rule, scope: &Scope) -> bool {
    [alternative.items.first(), alternative.items.last()].into_iter().flatten().any(|end| {
        matches!(without_wrappers(&end.item),
            ItemKind::Name(name, _) if scope.look_up(&name.text, rule).is_none())
    })
}

/// Whether it is the rule itself, which for a template means with its own parameters.
fn is_operand(bound: &BoundItem, rule: &Rule) -> bool {
    let ItemKind::Name(name, arguments) = without_wrappers(&bound.item) else { return false };
    let is_passed_on = |(index, argument): (usize, &Item)| matches!(&argument.kind, ItemKind::Name(name, _) if rule.parameter(&name.text) == Some(index));
    name.text == rule.name.text
        && rule.parameter(&name.text).is_none()
        && arguments.len() == rule.parameters.len()
        && arguments.iter().enumerate().all(is_passed_on)
}

fn attribute_name(fixity: Fixity) -> &'static str {
    match fixity {
        Fixity::Left => "left",
        Fixity::Right => "right",
        Fixity::Nonassoc => "nonassoc",
        Fixity::Prefix => "prefix",
        Fixity::Postfix => "postfix",
    }
}

fn check_shape(alternative: &Alternative, rule: &Rule, faults: &mut Faults) {
    let (items, name) = (&alternative.items, &rule.name.text);
    let begins = items.first().is_some_and(|first| is_operand(first, rule));
    let ends = items.last().is_some_and(|last| is_operand(last, rule));
    let help = match (begins, ends) {
        (true, true) if items.len() == 1 => "remove it: a rule that is just itself adds nothing",
        (true, true) => "its shape is that of `#[left(n)]`, `#[right(n)]` or `#[nonassoc(n)]`",
        (true, false) => "its shape is that of `#[postfix(n)]`",
        (false, true) => "its shape is that of `#[prefix(n)]`",
        (false, false) => "an alternative with no operand at either end needs no attribute",
    };
    let message = match alternative.attributes.operator.map(|operator| operator.fixity) {
        None if begins => {
            // The attribute may be one that was dropped for a fault of its own.
            if !faults.file.is_complete {
                return;
            }
            format!("this alternative begins with `{name}`, but has no precedence")
        }
        Some(Fixity::Prefix) if begins || !ends => {
            format!("a `prefix` alternative must end with `{name}`, and not begin with it")
        }
        Some(Fixity::Postfix) if !begins || ends => {
            format!("a `postfix` alternative must begin with `{name}`, and not end with it")
        }
        Some(fixity) if is_infix(fixity) && !(begins && ends && items.len() > 1) => {
            format!("a `{}` alternative must have `{name}` at each end", attribute_name(fixity))
        }
        _ => return,
    };
    faults.report_damage(
        Diagnostic::error("operator-shape", message).label(alternative.place, "").help(help),
    );
}

fn is_infix(fixity: Fixity) -> bool {
    !matches!(fixity, Fixity::Prefix | Fixity::Postfix)
}

fn check_levels(rule: &Rule, faults: &mut Faults) {
    let mut levels = IndexMap::<_, Operator>::new();
    let mut nonassoc_levels = 0;
    for operator in operators(rule).filter(|operator| is_infix(operator.fixity)) {
        match levels.get(&operator.level).copied() {
            None => {
                levels.insert(operator.level, operator);
                let is_nonassoc = operator.fixity == Fixity::Nonassoc;
                nonassoc_levels += usize::from(is_nonassoc);
                if is_nonassoc && nonassoc_levels == MAX_NONASSOC_LEVELS + 1 {
                    let message =
                        format!("a rule can have at most {MAX_NONASSOC_LEVELS} `nonassoc` levels");
                    faults.report_damage(
                        Diagnostic::error("operator-level", message)
                            .label(operator.place, "")
                            .help("move the tighter levels to a rule of their own"),
                    );
                }
            }
            Some(level) if level.fixity != operator.fixity => {
                let (first, own) = (attribute_name(level.fixity), attribute_name(operator.fixity));
                let message = format!("level {} is both `{first}` and `{own}`", operator.level);
                faults.report_damage(
                    Diagnostic::error("operator-level", message)
                        .label(operator.place, "")
                        .label(level.place, format!("it is `{first}` here"))
                        .help("give operators that associate differently a level each"),
                );
            }
            Some(_) => {}
        }
    }
}
