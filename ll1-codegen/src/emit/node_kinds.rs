//! The kinds of node in the lossless tree.

use super::declarations::{code_span, documented_enum};
use super::names::camel_case;
use indexmap::{IndexMap, IndexSet};
use ll1_model::{Grammar, RuleId};
use proc_macro2::{Ident, Span};

/// Names that the tree's module has for other things.
const RESERVED: [&str; 10] = [
    "Element",
    "ElementKind",
    "Error",
    "Node",
    "NodeKind",
    "Self",
    "Token",
    "TokenKind",
    "Tree",
    "Option",
];

#[derive(Default)]
pub(super) struct NodeKinds {
    /// The instances of a template share one kind.
    rules: Vec<Ident>,
    named: IndexMap<String, Ident>,
    /// Each kind that a node can have, and what it is documented as.
    pub all: Vec<(Ident, String)>,
}

impl NodeKinds {
    pub fn new(grammar: &Grammar) -> Self {
        let mut kinds = Self::default();
        let mut taken: IndexSet<String> = RESERVED.map(String::from).into();
        let mut fresh = |wanted: String| {
            let numbered = (2..).map(|number| format!("{wanted}{number}"));
            let mut names = [wanted.clone(), format!("{wanted}Rule")].into_iter().chain(numbered);
            Ident::new(
                &names.find(|name| taken.insert(name.clone())).unwrap_or_default(),
                Span::call_site(),
            )
        };
        let rules = || grammar.rules.iter().filter(|_| grammar.tree);
        for name in
            rules().flat_map(|rule| &rule.alternatives).filter_map(|it| it.node_name.as_ref())
        {
            kinds.named.entry(name.to_string()).or_insert_with_key(|name| {
                let kind = fresh(camel_case(name));
                kinds.all.push((kind.clone(), format!("An alternative with `#[name({name})]`.")));
                kind
            });
        }
        let mut by_name = IndexMap::new();
        for rule in rules() {
            let name = rule.template.as_ref().unwrap_or(&rule.name);
            let kind = by_name.entry(name).or_insert_with(|| {
                let kind = fresh(camel_case(name));
                let has_own_nodes =
                    !rule.hidden && rule.alternatives.iter().any(|it| it.node_name.is_none());
                if has_own_nodes || rule.is_public {
                    kinds.all.push((kind.clone(), format!("The rule {}.", code_span(name))));
                }
                kind
            });
            kinds.rules.push(kind.clone());
        }
        kinds
    }

    /// The kind of a rule's node, or of its alternative with this name.
    pub fn of(&self, rule: RuleId, name: Option<&str>) -> &Ident {
        name.map_or(&self.rules[rule.0], |name| &self.named[name])
    }

    pub fn declaration(&self) -> String {
        let own = self.all.iter().map(|(kind, doc)| (kind.to_string(), doc.clone()));
        let error = (
            "Error".to_owned(),
            "Input that recovery passed over, or the place of what it made up.".to_owned(),
        );
        documented_enum("The kinds of node.", "NodeKind", own.chain([error]))
    }
}
