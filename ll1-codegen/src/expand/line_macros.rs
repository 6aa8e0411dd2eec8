//! Makes rustc say which line of a grammar file its error is about.
//!
//! A macro on stable Rust cannot give a token a span in another file, so an error in an action is
//! shown at the file's path. But rustc also names the macro that faulty code came out of. So the
//! action `{ n }` on line 5 of `calc.ll1` becomes
//!
//! ```text
//! { macro_rules! calc_ll1_line_5 { (..) => {{ n }} } calc_ll1_line_5!(..) }
//! ```
//!
//! and the error ends in "this error originates in the macro `calc_ll1_line_5`". The macro is
//! defined where the action stands, so hygiene lets it see the action's bindings.

use indexmap::IndexMap;
use ll1_model::source::{FileId, Sources};
use ll1_model::user_code::through_macro;
use ll1_model::{Alternative, Code, Extent, Grammar, Item, ItemKind, Lexing};
use proc_macro2::{Ident, Span};
use quote::quote_spanned;

/// Wraps each action, condition, stand-in and scan function that was read from a file.
pub(super) fn wrap(grammar: &mut Grammar, sources: &Sources) {
    let mut wrapper = Wrapper { sources, line_ends: IndexMap::new() };
    for rule in &mut grammar.rules {
        rule.recover.iter_mut().for_each(|code| wrapper.code(code));
        wrapper.alternatives(&mut rule.alternatives);
    }
    let Lexing::BuiltIn(modes) = &mut grammar.lexing else { return };
    for pattern in modes.iter_mut().flat_map(|mode| &mut mode.patterns) {
        if let (Some(function), Some(extent)) = (&mut pattern.scan, pattern.place.extent) {
            let name = wrapper.name(extent, pattern.place.first);
            let statements = through_macro(&name, function);
            *function = quote_spanned!(name.span()=> { #statements });
        }
    }
}

struct Wrapper<'a> {
    sources: &'a Sources,
    /// The offsets of the line breaks in each file, which `decode` has made all `\n`.
    line_ends: IndexMap<FileId, Vec<usize>>,
}

impl Wrapper<'_> {
    fn alternatives(&mut self, alternatives: &mut [Alternative]) {
        for alternative in alternatives {
            alternative.condition.iter_mut().for_each(|condition| self.code(&mut condition.code));
            alternative.items.iter_mut().for_each(|bound| self.item(&mut bound.item));
            alternative.action.iter_mut().for_each(|action| self.code(&mut action.code));
        }
    }

    fn item(&mut self, item: &mut Item) {
        match &mut item.kind {
            ItemKind::Token(_) | ItemKind::Rule(_) => {}
            ItemKind::Group(alternatives) => self.alternatives(alternatives),
            ItemKind::Repeat(repeat) => {
                self.item(&mut repeat.item);
                repeat.separator.iter_mut().for_each(|separator| self.item(&mut separator.item));
            }
            ItemKind::Text(inner) | ItemKind::Spanned(inner) => self.item(inner),
        }
    }

    fn code(&mut self, code: &mut Code) {
        if let Some(extent) = code.extent {
            code.tokens = through_macro(&self.name(extent, code.span), &code.tokens);
        }
    }

    fn name(&mut self, extent: Extent, span: Span) -> Ident {
        let file = &self.sources[extent.file];
        let find_ends = || file.text.match_indices('\n').map(|(at, _)| at).collect();
        let line_ends = self.line_ends.entry(extent.file).or_insert_with(find_ends);
        let line = 1 + line_ends.partition_point(|&end| end < extent.start);
        let name = file.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let guard = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        Ident::new(&format!("{guard}{name}_line_{line}"), span)
    }
}
