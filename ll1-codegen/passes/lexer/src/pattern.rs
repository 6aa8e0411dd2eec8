//! Reads one pattern, refusing what a longest-match automaton cannot do.

use super::errors::{self, Excerpt};
use super::lazy_advice;
use super::ranges::Unit;
use ll1_model::{Diagnostic, Place};
use ll1_model::{Pattern, PatternText};
use regex_syntax::ast::{self, Ast, ErrorKind, Flag, Flags};
use regex_syntax::hir::{self, Class, Hir, translate::TranslatorBuilder};

pub(super) fn parse(pattern: &Pattern, unit: Unit) -> Result<Hir, Vec<Diagnostic>> {
    match &pattern.text {
        PatternText::Literal { bytes, .. } if bytes.is_empty() => {
            Err(vec![errors::empty_literal(pattern.place)])
        }
        PatternText::Literal { bytes, ignore_case: false } => Ok(Hir::literal(&bytes[..])),
        PatternText::Literal { bytes, ignore_case: true } => Ok(in_any_case(bytes, unit)),
        PatternText::Regex(source) => match regex(source, pattern.place, unit)? {
            hir if can_be_empty(&hir) => {
                Err(vec![errors::matches_empty(pattern.place, pattern.token.is_none())])
            }
            hir => Ok(hir),
        },
    }
}

fn in_any_case(text: &[u8], unit: Unit) -> Hir {
    let fold_char = |c| {
        let mut class = hir::ClassUnicode::new([hir::ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        Hir::class(Class::Unicode(class))
    };
    let fold_byte = |&byte| {
        let mut class = hir::ClassBytes::new([hir::ClassBytesRange::new(byte, byte)]);
        class.case_fold_simple();
        Hir::class(Class::Bytes(class))
    };
    Hir::concat(match unit {
        Unit::Char => String::from_utf8_lossy(text).chars().map(fold_char).collect(),
        Unit::Byte => text.iter().map(fold_byte).collect(),
    })
}

fn regex(source: &str, place: Place, unit: Unit) -> Result<Hir, Vec<Diagnostic>> {
    let excerpt = |span: &ast::Span| Excerpt::new(place, source, span);
    let ast = ast::parse::Parser::new().parse(source).map_err(|error| match error.kind() {
        ErrorKind::UnsupportedLookAround => vec![errors::look_around(&excerpt(error.span()))],
        cause => vec![errors::bad_pattern(&excerpt(error.span()), cause)],
    })?;

    let mut found = Unsupported::default();
    found.search(&ast);
    let assertion = found.assertion.map(|span| errors::assertion(&excerpt(&span)));
    let lazy = found.lazy.map(|span| {
        errors::lazy_repetition(&excerpt(&span), lazy_advice::greedy_form(source, &ast))
    });
    let faults: Vec<_> = assertion.into_iter().chain(lazy).collect();
    if !faults.is_empty() {
        return Err(faults);
    }

    let is_text = unit == Unit::Char;
    let mut translator = TranslatorBuilder::new().unicode(is_text).utf8(is_text).build();
    translator
        .translate(source, &ast)
        .map_err(|error| vec![errors::bad_class(&excerpt(error.span()), error.kind())])
}

/// `Properties::minimum_len` will not do: it is unknown once any part can match nothing at all.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        hir::HirKind::Empty | hir::HirKind::Look(_) => true,
        hir::HirKind::Literal(_) | hir::HirKind::Class(_) => false,
        hir::HirKind::Repetition(repeat) => repeat.min == 0 || can_be_empty(&repeat.sub),
        hir::HirKind::Capture(group) => can_be_empty(&group.sub),
        hir::HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        hir::HirKind::Alternation(choices) => choices.iter().any(can_be_empty),
    }
}

/// The first use of each feature that parses but has no meaning in a token.
#[derive(Default)]
struct Unsupported {
    assertion: Option<ast::Span>,
    lazy: Option<ast::Span>,
}

impl Unsupported {
    /// The parser's limit on nesting bounds the recursion.
    fn search(&mut self, ast: &Ast) {
        match ast {
            Ast::Assertion(assertion) => self.assertion = self.assertion.or(Some(assertion.span)),
            Ast::Repetition(repeat) => {
                self.lazy = self.lazy.or((!repeat.greedy).then_some(repeat.op.span));
                self.search(&repeat.ast);
            }
            Ast::Flags(set) => self.search_flags(&set.flags),
            Ast::Group(group) => {
                if let Some(flags) = group.flags() {
                    self.search_flags(flags);
                }
                self.search(&group.ast);
            }
            Ast::Alternation(choice) => choice.asts.iter().for_each(|ast| self.search(ast)),
            Ast::Concat(sequence) => sequence.asts.iter().for_each(|ast| self.search(ast)),
            _ => {}
        }
    }

    fn search_flags(&mut self, flags: &Flags) {
        let makes_lazy = flags.flag_state(Flag::SwapGreed) == Some(true);
        self.lazy = self.lazy.or(makes_lazy.then_some(flags.span));
    }
}
