//! What a fix can do to the attributes, in three forms that must agree: the changed model that a
//! trial runs on, the words of the help, and the edits of the text.

use super::precedence::{operators, spelled};
use super::trial::position;
use super::{preference, wording};
use ll1_core::Origin;
use ll1_decide::lower::{Lowered, Source, SourceKind, describe_alternative};
use ll1_model::{Count, Edit, Fix, Grammar, Place, Rule, RuleId, Strategy};

/// A rule here is a [`written_rule`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Change {
    /// Takes the attribute off the alternative or repetition with this origin.
    DropPrefer(Origin),
    /// An operator attribute on each alternative that has the shape for one.
    Precedence(RuleId),
    RewriteAll,
    Rewrite(RuleId),
    Lookahead(RuleId, usize),
    AdaptiveAll,
    Adaptive(RuleId),
    Backtrack(RuleId),
    /// On the alternative or repetition with this origin.
    Prefer(Origin),
}

/// The rule itself, or the first instance of its template, which stands for them all.
pub(super) fn written_rule(model: &Grammar, id: RuleId) -> RuleId {
    let Some(template) = &model.rule(id).template else { return id };
    let is_instance = |rule: &Rule| rule.template.as_ref() == Some(template);
    model.rules.iter().position(is_instance).map_or(id, RuleId)
}

impl Change {
    /// The rule that it is made in; `None` for the whole grammar.
    pub fn rule(self, lowered: &Lowered) -> Option<RuleId> {
        match self {
            Self::RewriteAll | Self::AdaptiveAll => None,
            Self::Prefer(origin) | Self::DropPrefer(origin) => {
                Some(written_rule(lowered.model, lowered.source(origin).rule))
            }
            Self::Precedence(id)
            | Self::Rewrite(id)
            | Self::Lookahead(id, _)
            | Self::Adaptive(id)
            | Self::Backtrack(id) => Some(id),
        }
    }

    /// Whether it reaches this rule, as an attribute on a template does each instance.
    pub fn reaches(self, lowered: &Lowered, id: RuleId) -> bool {
        let template = |id| lowered.model.rule(id).template.as_ref();
        self.rule(lowered)
            .is_none_or(|own| own == id || template(own).is_some() && template(own) == template(id))
    }

    /// Whether it makes the parser take one way, and never come back for the other.
    pub fn commits(self) -> bool {
        matches!(self, Self::Prefer(_) | Self::Backtrack(_))
    }

    /// Makes the change in `copy`, which is a copy of the grammar that was lowered.
    pub fn apply(self, lowered: &Lowered, copy: &mut Grammar) {
        let rules = (0..).map(RuleId).zip(&mut copy.rules);
        for (id, rule) in rules.filter(|&(id, _)| self.reaches(lowered, id)) {
            match self {
                Self::Rewrite(_) | Self::RewriteAll => rule.rewrite = true,
                Self::Lookahead(_, k) => rule.strategy = Strategy::Lookahead(k),
                Self::Backtrack(_) => rule.strategy = Strategy::Backtrack,
                Self::Adaptive(_) => {
                    (rule.rewrite, rule.adaptive, rule.strategy) = (true, true, Strategy::OneToken);
                }
                Self::AdaptiveAll => {
                    (rule.rewrite, rule.adaptive) = (true, rule.strategy != Strategy::Backtrack);
                }
                Self::Precedence(_) => {
                    for (index, operator) in operators(lowered.model, id) {
                        rule.alternatives[index].operator = Some(operator);
                    }
                }
                Self::Prefer(origin) | Self::DropPrefer(origin) => {
                    let Some(source) = same_text_in(lowered, origin, id) else { continue };
                    let attribute = self.commits().then_some(source.place);
                    let originals = &lowered.model.rule(id).alternatives;
                    preference::set(originals, &mut rule.alternatives, source.kind, attribute);
                }
            }
        }
    }

    /// What to write and where, to go after "add"; or what to take out, to go after "remove".
    fn describe(self, lowered: &Lowered) -> String {
        let model = lowered.model;
        let on = |attribute: &str, id: RuleId| {
            format!("`#[{attribute}]` to rule `{}`", wording::written_name(model, id))
        };
        let as_strategy = |attribute: &str, id: RuleId| match model.rule(id).strategy {
            Strategy::OneToken => on(attribute, id),
            Strategy::Lookahead(k) => {
                format!("{} in place of `#[lookahead({k})]`", on(attribute, id))
            }
            Strategy::Backtrack => format!("{} in place of `#[backtrack]`", on(attribute, id)),
        };
        let part = |origin| match lowered.source(origin).kind {
            SourceKind::Alternative(it) => format!("`{}`", describe_alternative(model, it)),
            SourceKind::More(it) if it.count == Count::ZeroOrOne => "the optional part".into(),
            _ => "the repetition".into(),
        };
        match self {
            Self::Rewrite(id) => on("rewrite", id),
            Self::RewriteAll => "`#![rewrite]` at the top of the grammar".into(),
            Self::AdaptiveAll => "`#![adaptive]` at the top of the grammar".into(),
            Self::Lookahead(id, k) => as_strategy(&format!("lookahead({k})"), id),
            Self::Adaptive(id) => as_strategy("adaptive", id),
            Self::Backtrack(id) => as_strategy("backtrack", id),
            Self::Precedence(id) => {
                let each = operators(model, id).into_iter().map(|(index, operator)| {
                    let text = describe_alternative(model, &model.rule(id).alternatives[index]);
                    format!("`#[{}]` to `{text}`", spelled(operator))
                });
                wording::list(each, "and")
            }
            Self::Prefer(origin) => format!("`#[prefer]` to {}", part(origin)),
            Self::DropPrefer(origin) => format!("`#[prefer]` from {}", part(origin)),
        }
    }

    /// The same change to the grammar's text.
    fn edits(self, lowered: &Lowered) -> Vec<Edit> {
        let model = lowered.model;
        let insert = |place: Place, attribute: &str| Edit {
            place: place.start(),
            replacement: format!("#[{attribute}] "),
        };
        let at_top = |attribute: &str| Edit {
            place: model.new_attribute,
            replacement: format!("#![{attribute}]\n"),
        };
        let set_strategy = |id, attribute: &str| match model.rule(id).strategy_attribute {
            Some(place) => Edit { place, replacement: format!("#[{attribute}]") },
            None => insert(model.rule(id).new_attribute, attribute),
        };
        vec![match self {
            Self::Rewrite(id) => insert(model.rule(id).new_attribute, "rewrite"),
            Self::RewriteAll => at_top("rewrite"),
            Self::AdaptiveAll => at_top("adaptive"),
            Self::Lookahead(id, k) => set_strategy(id, &format!("lookahead({k})")),
            Self::Adaptive(id) => set_strategy(id, "adaptive"),
            Self::Backtrack(id) => set_strategy(id, "backtrack"),
            Self::Precedence(id) => {
                let operators = operators(model, id).into_iter();
                return operators.map(|(_, it)| insert(it.place, &spelled(it))).collect();
            }
            Self::Prefer(origin) => match lowered.source(origin).kind {
                SourceKind::More(repeat) => insert(repeat.new_attribute, "prefer"),
                _ => insert(lowered.source(origin).place, "prefer"),
            },
            Self::DropPrefer(origin) => {
                let attribute = preference::of(lowered.source(origin).kind).into_iter();
                return attribute.map(|place| Edit { place, replacement: String::new() }).collect();
            }
        }]
    }
}

/// The source of `origin`, or its copy in another instance of the same template.
fn same_text_in<'g>(lowered: &Lowered<'g>, origin: Origin, rule: RuleId) -> Option<Source<'g>> {
    let first = lowered.sources.partition_point(|source| source.rule < rule);
    let copy = *lowered.sources.get(first + position(lowered, origin).offset)?;
    (copy.rule == rule && copy.place.extent == lowered.source(origin).place.extent).then_some(copy)
}

/// The changes as one fix.
pub(super) fn fix(lowered: &Lowered, changes: &[Change], keeps_language: bool) -> Fix {
    let (removed, added): (Vec<&Change>, _) =
        changes.iter().partition(|change| matches!(change, Change::DropPrefer(_)));
    let steps = [("remove", removed), ("add", added)].map(|(verb, changes)| {
        let mut each: Vec<_> = changes.iter().map(|change| change.describe(lowered)).collect();
        each.dedup();
        (!each.is_empty()).then(|| format!("{verb} {}", wording::list(each, "and")))
    });
    let title = steps.into_iter().flatten().collect::<Vec<_>>().join(", and ");
    let mut edits: Vec<_> = changes.iter().flat_map(|change| change.edits(lowered)).collect();
    // An alternative and the repetition that it begins with share one `#[prefer]`.
    edits.sort_by_key(|edit| edit.place.extent);
    edits.dedup_by(|a, b| a.place.extent == b.place.extent && a.replacement == b.replacement);
    Fix { title, edits, keeps_language }
}
