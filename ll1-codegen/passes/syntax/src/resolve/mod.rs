//! Turns a grammar as written into the model: checks it, looks up its names, and instantiates its
//! templates.
//!
//! The checks run on the source-shaped tree, so a fault in a template is reported once, however
//! often the template is used. Building the model then bridges what they have reported.

mod fragments;
mod instances;
mod lexicon;
mod operators;
mod outside;
mod references;
mod rules;
mod scope;
mod settings;
mod substitution;
mod tokens;
mod unused;
mod values;
mod variants;

use crate::nearest_name::{nearest, suggest};
use crate::read::ast::{File, Name};
use indexmap::IndexSet;
use ll1_model::{DEFAULT_MAX_DEPTH, Grammar};
use ll1_model::{Diagnostic, Place};
use scope::Scope;

/// The generated module that holds the support code.
pub const SUPPORT_MODULE: &str = "__ll1";

/// A grammar, whether or not it had errors.
pub struct Resolved {
    /// With a made-up token for each name that is unknown.
    pub grammar: Grammar,
    /// Whether its rules are those that the user meant, whatever errors were reported. If not,
    /// only its tokens are worth checking further.
    pub is_intact: bool,
}

/// Checks a grammar as read, adds its faults to `diagnostics`, and builds its model.
pub fn resolve(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Resolved {
    let faults = &mut Faults { diagnostics, file, is_intact: file.is_complete };
    settings::check(file, faults);
    let mut lexicon = tokens::declare(file, faults);
    let scope = Scope::new(file, &lexicon, faults);
    references::check(&scope, &lexicon, faults);
    operators::check(&scope, faults);
    values::check(&scope, faults);
    // A misspelt name leaves the right one unused, which is no news.
    if !faults.diagnostics.iter().any(Diagnostic::is_error) {
        unused::check(&scope, &lexicon, faults);
    }
    let rules = rules::build(&scope, &mut lexicon, faults);
    let (tokens, lexing) = lexicon.finish();
    let grammar = Grammar {
        uses: file.uses.iter().map(|item| item.tokens()).collect(),
        user_identifiers: user_identifiers(file),
        max_depth: file.attributes.max_depth.unwrap_or(DEFAULT_MAX_DEPTH),
        max_stack: file.attributes.max_stack,
        shebang: file.attributes.shebang.as_ref().map(|text| text.bytes.clone()),
        bytes: file.attributes.bytes.is_some(),
        tree: file.attributes.tree.is_some(),
        error_type: file.error_type.as_ref().map(|setting| setting.ty.tokens()),
        contexts: settings::contexts(file),
        lifetimes: settings::lifetimes(file),
        tokens,
        lexing,
        rules,
        new_attribute: file.new_attribute,
    };
    Resolved { grammar, is_intact: faults.is_intact }
}

fn user_identifiers(file: &File) -> IndexSet<String> {
    let mut identifiers = file.contexts.iter().map(|context| context.name.text.clone()).collect();
    for rust in &file.rust {
        rust.collect_identifiers(&mut identifiers);
    }
    identifiers
}

/// Where a name is used.
enum NameSite {
    Word(Place),
    /// Somewhere in this pattern, whose escapes hide the name's own place.
    InString(Place),
}

struct Faults<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    file: &'a File,
    is_intact: bool,
}

impl Faults<'_> {
    /// Reports a fault that leaves the structure of the rules clear.
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports a fault after which an analysis of the rules would mislead.
    fn report_damage(&mut self, diagnostic: Diagnostic) {
        self.is_intact = false;
        self.report(diagnostic);
    }

    /// Reports that something is missing, unless it may be in a part that could not be read.
    fn report_absence(&mut self, diagnostic: Diagnostic) {
        if self.file.is_complete {
            self.report(diagnostic);
        }
    }

    /// Reports that there is no `what` called `name`, unless an unreadable declaration may be it.
    fn report_unknown<'n>(
        &mut self,
        what: &str,
        name: &str,
        site: NameSite,
        known: impl Iterator<Item = &'n str>,
    ) {
        /// Each search is linear in the grammar, and nobody reads this far.
        const MAX_SUGGESTIONS: usize = 100;
        if self.file.unread_names.contains(name) {
            return;
        }
        let (place, misspelt) = match site {
            NameSite::Word(place) => (place, Some(place)),
            NameSite::InString(place) => (place, None),
        };
        let error = Diagnostic::error("unknown-name", format!("there is no {what} named `{name}`"))
            .label(place, "");
        let wants_suggestion = self.diagnostics.len() < MAX_SUGGESTIONS;
        self.report(match wants_suggestion.then(|| nearest(name, known)).flatten() {
            Some(other) => suggest(error, other, misspelt),
            None => error,
        });
    }

    /// Reports each of `names` that repeats an earlier one, and tells whether any did.
    fn report_repeats<'n>(
        &mut self,
        what: &str,
        names: impl IntoIterator<Item = &'n Name>,
    ) -> bool {
        let mut first_places = std::collections::HashMap::new();
        let count = self.diagnostics.len();
        for name in names {
            if let Some(first) = first_places.get(name.text.as_str()) {
                self.report(duplicate(&format!("{what} `{}`", name.text), name.place, *first));
            } else {
                first_places.insert(name.text.as_str(), name.place);
            }
        }
        self.diagnostics.len() > count
    }
}

fn duplicate(what: &str, place: Place, first: Place) -> Diagnostic {
    Diagnostic::error("duplicate", format!("{what} is declared twice"))
        .label(place, "")
        .label(first, "first declared here")
}
