//! Hands diagnostics to rustc.

use ll1_model::source::line_and_column;
use ll1_model::{Diagnostic, Label, Place, Severity};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

/// A grammar that the macro has read from a file.
pub(super) struct SourceFile<'a> {
    pub name: &'a str,
    pub text: String,
    /// Its path in the macro's input, which is all that rustc can point at.
    pub place: Place,
}

/// At the user's own tokens. A macro can give an error only one place, so each further label of an
/// error is an error too.
pub(super) fn inline(diagnostic: &Diagnostic) -> TokenStream {
    let Some((main, others)) = diagnostic.labels.split_first() else {
        let message = diagnostic.message.clone() + &notes(diagnostic);
        return quote!(::core::compile_error!(#message););
    };
    let label = if main.text.is_empty() { String::new() } else { format!("\nhere: {}", main.text) };
    let message = format!("{}{label}{}", diagnostic.message, notes(diagnostic));
    let mut tokens = report(diagnostic, &message, main.place);
    for Label { place, text } in others.iter().filter(|_| diagnostic.is_error()) {
        let text = if text.is_empty() { &diagnostic.message } else { text };
        tokens.extend(report(diagnostic, text, *place));
    }
    tokens
}

/// At the path of the file, each with its own `file:line:column` and snippet.
pub(super) fn in_file(diagnostics: &mut [Diagnostic], file: &SourceFile) -> TokenStream {
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.place.bytes));
    let one = |diagnostic: &Diagnostic| {
        let snippets: String = diagnostic.labels.iter().map(|label| snippet(label, file)).collect();
        let message = format!("{}{snippets}{}", diagnostic.message, notes(diagnostic));
        report(diagnostic, &message, file.place)
    };
    diagnostics.iter().map(one).collect()
}

fn notes(diagnostic: &Diagnostic) -> String {
    let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
    notes.chain(diagnostic.help.iter().map(|help| format!("\nhelp: {help}"))).collect()
}

fn snippet(label: &Label, file: &SourceFile) -> String {
    /// How much of a long line is shown before the label, and after its start.
    const REACH: usize = 80;
    let range = label.place.range().unwrap_or(0..0);
    let (line, column) = line_and_column(&file.text, range.start);
    let shown = |c| if c == '\t' { ' ' } else { c };
    let text = file.text.lines().nth(line - 1).unwrap_or_default();
    let hidden = (column - 1).saturating_sub(REACH);
    let text: String = text.chars().skip(hidden).take(column - hidden + REACH).map(shown).collect();
    let marked = file.text[range].chars().take_while(|c| *c != '\n').take(REACH).count();
    let (margin, carets) = (" ".repeat(column - 1 - hidden), "^".repeat(marked.max(1)));
    let snippet = format!(
        "\nat {}:{line}:{column}\n    {text}\n    {margin}{carets} {}",
        file.name, label.text
    );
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
