//! Hands diagnostics to rustc, which lets a macro give a message just one place, among its input.
//!
//! A label in an inline grammar is at the user's own tokens, so each further label of an error is
//! an error too. A label in a file is written into the message, with `file:line:column` and a
//! snippet, and rustc points at the file's path.

use ll1_model::source::{Sources, line_and_column};
use ll1_model::{Diagnostic, Extent, Label, Place, Severity};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Items that make rustc print the diagnostics; those in files in the order of the text.
pub(super) fn all(mut diagnostics: Vec<Diagnostic>, sources: &Sources) -> TokenStream {
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.place.extent));
    diagnostics.iter().map(|diagnostic| one(diagnostic, sources)).collect()
}

fn one(diagnostic: &Diagnostic, sources: &Sources) -> TokenStream {
    let (mut message, mut further) = (diagnostic.message.clone(), TokenStream::new());
    for (index, Label { place, text }) in diagnostic.labels.iter().enumerate() {
        match place.extent {
            Some(extent) => message += &snippet(extent, text, sources),
            None if index == 0 && !text.is_empty() => message += &format!("\nhere: {text}"),
            None if index > 0 && diagnostic.is_error() => {
                let text = if text.is_empty() { &diagnostic.message } else { text };
                further.extend(report(diagnostic, text, *place));
            }
            None => {}
        }
    }
    let whole_call = Place::of_span(Span::call_site());
    let place = diagnostic.labels.first().map_or(whole_call, |label| label.place);
    let main = report(diagnostic, &(message + &notes(diagnostic)), place);
    quote!(#main #further)
}

fn notes(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
    notes.chain(diagnostic.help.iter().map(|help| format!("\nhelp: {help}"))).collect()
}

fn snippet(extent: Extent, label: &str, sources: &Sources) -> String {
    /// How much of a long line is shown before the label, and after its start.
    const REACH: usize = 80;
    let (file, range) = (&sources[extent.file], extent.start..extent.end);
    let (line, column) = line_and_column(&file.text, range.start);
    let shown = |c| if c == '\t' { ' ' } else { c };
    let text = file.text.lines().nth(line - 1).unwrap_or_default();
    let hidden = (column - 1).saturating_sub(REACH);
    let text: String = text.chars().skip(hidden).take(column - hidden + REACH).map(shown).collect();
    let marked = file.text[range].chars().take_while(|c| *c != '\n').take(REACH).count();
    let (margin, carets) = (" ".repeat(column - 1 - hidden), "^".repeat(marked.max(1)));
    let snippet =
        format!("\nat {}:{line}:{column}\n    {text}\n    {margin}{carets} {}", file.name, label);
    snippet.trim_end().to_owned()
}

fn report(diagnostic: &Diagnostic, message: &str, place: Place) -> TokenStream {
    let mut text = Literal::string(message);
    text.set_span(place.last);
    match diagnostic.severity {
        // rustc underlines from the first token of the call to its last.
        Severity::Error => {
            let start = quote_spanned!(place.first=> ::core::compile_error!);
            let end = quote_spanned!(place.last=> { #text });
            quote!(#start #end)
        }
        // A macro cannot warn on stable Rust, but the use of a deprecated item does.
        Severity::Warning => {
            let usage = Ident::new("grammar_warning", place.first);
            let level = diagnostic.is_caution.then(|| quote!(#[warn(warnings)]));
            quote! {
                #level
                const _: () = {
                    #[deprecated(note = #text)]
                    const fn grammar_warning() {}
                    #usage();
                };
            }
        }
    }
}
