//! The methods of one scanner.

use super::code::CodeWriter;
use super::{ModeEmitter, literals};
use crate::plan::{Flow, Method, Scanner, Transitions};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// A scanner with no more states than this is copied into every rule that reads its token.
const MAX_INLINED_STATES: usize = 16;

/// How many of its tokens a scanner's name mentions.
const MAX_TOKENS_IN_NAME: usize = 2;

impl ModeEmitter<'_> {
    /// Adds the scanner to the module, and gives the expression that runs it at `at`.
    pub(super) fn scanner(&mut self, scanner: &Scanner) -> TokenStream {
        let name = match &scanner.method {
            Method::OneByte => return self.accept(scanner.patterns[0], &quote!(at + 1)),
            Method::Code(flow) => self.code_method(scanner, flow, None),
            Method::Table(table) => {
                let by_table = self.table_method(scanner, table, None);
                self.shortcut_method(scanner, table, by_table)
            }
            Method::Memoized(flow, table) => {
                let index = literals::number(self.module.memoized_count);
                self.module.memoized_count += 1;
                let dead_ends = quote!(self.dead_ends[#index]);
                let by_table = self.table_method(scanner, table, Some(&dead_ends));
                match flow {
                    Some(flow) => self.code_method(scanner, flow, Some((&dead_ends, &by_table))),
                    None => by_table,
                }
            }
        };
        quote!(self.#name(at))
    }

    /// `memo` is the scanner's dead ends, and the method that consults them.
    fn code_method(
        &mut self,
        scanner: &Scanner,
        flow: &Flow,
        memo: Option<(&TokenStream, &Ident)>,
    ) -> Ident {
        let detour = memo.map(
            |(dead_ends, by_table)| quote!(if #dead_ends.covers(at) { return self.#by_table(at); }),
        );
        let body = CodeWriter::new(self, flow, memo.map(|(dead_ends, _)| dead_ends)).body();
        let inline = match flow.nodes.len() {
            ..=MAX_INLINED_STATES => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            _ => quote!(#[inline]),
        };
        self.add_method("scan", scanner, &inline, &quote!(#detour #body))
    }

    /// The method that tries a table's shortcuts before `by_table`, if it has any.
    fn shortcut_method(
        &mut self,
        scanner: &Scanner,
        table: &Transitions,
        by_table: Ident,
    ) -> Ident {
        if table.shortcuts.is_empty() {
            return by_table;
        }
        let mut arms = TokenStream::new();
        for shortcut in &table.shortcuts {
            let [first, longer] = [&shortcut.first, &shortcut.longer].map(literals::byte_pattern);
            let result = self.accept(shortcut.pattern, &quote!(at + 1));
            arms.extend(
                quote!(Some(#first) if !matches!(bytes.get(at + 1), Some(#longer)) => #result,),
            );
        }
        let bytes = self.bytes();
        let body =
            quote!(let bytes = #bytes; match bytes.get(at) { #arms _ => self.#by_table(at) });
        self.add_method("scan", scanner, &quote!(#[inline]), &body)
    }

    fn table_method(
        &mut self,
        scanner: &Scanner,
        table: &Transitions,
        dead_ends: Option<&TokenStream>,
    ) -> Ident {
        let name = self.table_static(scanner, table);
        let search = match dead_ends {
            Some(dead_ends) => quote!(#dead_ends.longest_match(&#name, bytes, at)),
            None => quote!(#name.longest_match(bytes, at)),
        };
        let (bytes, invalid_first) = (self.bytes(), self.invalid_first());
        let numbers = (1..=scanner.patterns.len()).map(literals::number);
        let results = scanner.patterns.iter().map(|&pattern| self.accept(pattern, &quote!(end)));
        let body = quote! {
            let bytes = #bytes;
            let (pattern, end) = #search;
            match pattern {
                #(#numbers => #results,)*
                _ if end == at => #invalid_first,
                _ => (Tok::Invalid, end),
            }
        };
        self.add_method("look_up", scanner, &quote!(#[inline(never)]), &body)
    }

    fn table_static(&mut self, scanner: &Scanner, table: &Transitions) -> Ident {
        let name = self.module.names.uppercase(&["automaton", &self.word(scanner.patterns[0])]);
        let number = |pattern| scanner.patterns.partition_point(|&other| other <= pattern);
        let byte_columns = literals::numbers(table.byte_columns.iter().copied());
        let char_starts = literals::numbers(table.char_starts.iter().map(|&c| c as usize));
        let char_columns = literals::numbers(table.char_columns.iter().copied());
        let width = literals::number(table.width);
        let targets = literals::numbers(table.targets.iter().copied());
        let accepts = literals::numbers(table.accepts.iter().map(|a| a.map_or(0, number)));
        self.module.items.extend(quote! {
            static #name: Automaton = Automaton {
                byte_columns: #byte_columns,
                char_starts: #char_starts,
                char_columns: #char_columns,
                width: #width,
                targets: #targets,
                accepts: #accepts,
            };
        });
        name
    }

    fn add_method(
        &mut self,
        verb: &str,
        scanner: &Scanner,
        attribute: &TokenStream,
        body: &TokenStream,
    ) -> Ident {
        let words = scanner.patterns.iter().take(MAX_TOKENS_IN_NAME).map(|&p| self.word(p));
        let name = self.module.names.lowercase(&[verb, &words.collect::<Vec<_>>().join("_or_")]);
        self.module.methods.extend(quote! {
            #attribute
            fn #name(&mut self, at: usize) -> (Tok, usize) { #body }
        });
        name
    }
}
