//! The support module: this grammar's declarations, the runtime, the tables and the lexer, cut down
//! to what the rest of the parser uses.

use super::Module;
use crate::cutter::{Cutter, Roots};
use crate::emit::{Checked, Target};
use proc_macro2::TokenStream;

pub(super) const MODULE: &str = "__ll1";

/// The module has no code of the user's. Its signatures are the same for every source of tokens and
/// every set of features, so some parsers leave a variant or a parameter idle. It cannot chain an
/// `if let`, as it also serves edition 2021. And the shape of the lexer is its automaton's.
const LINTS: &str = "\
#![allow(dead_code, unknown_lints, unreachable_pub, unused_assignments, unused_imports, unused_qualifications)]
#![allow(clippy::collapsible_if, clippy::collapsible_match, clippy::elidable_lifetime_names, clippy::enum_glob_use)]
#![allow(clippy::enum_variant_names, clippy::let_and_return, clippy::manual_range_patterns, clippy::match_same_arms)]
#![allow(clippy::match_wildcard_for_single_variants, clippy::needless_continue, clippy::needless_return)]
#![allow(clippy::single_match_else, clippy::too_many_lines, clippy::trivially_copy_pass_by_ref)]
#![allow(clippy::unnecessary_wraps, clippy::unreadable_literal, clippy::unused_self, clippy::used_underscore_binding)]
#![allow(clippy::useless_asref, clippy::wildcard_imports)]
";

/// The crate may have no prelude. The rule functions take these names from here too, since the
/// user's module may have its own `Some` or `Vec`.
const IMPORTS: &str = "\
extern crate alloc;
pub use ::core::{self, fmt, matches, ops::Range, prelude::rust_2021::*, write, writeln};
pub use alloc::{boxed::Box, collections::VecDeque, string::String, vec::Vec};
";

const PUBLIC_TYPES: &[&str] = &["ParseError", "ParseErrorKind"];

const PUBLIC_TREE_TYPES: &[&str] =
    &["Element", "ElementKind", "Node", "NodeKind", "Tok", "Token", "Tree"];

impl Module<'_> {
    /// `outside` is the code beside the module.
    pub fn support(
        &self,
        checked: &Checked,
        tables: &str,
        lexer: Option<TokenStream>,
        outside: &TokenStream,
    ) -> String {
        let (features, declarations) = (self.features.get(), self.declarations(checked));
        let lexer = lexer.map(|code| self.text_of(code));
        let mut cutter = Cutter::default();
        cutter.add_text(IMPORTS);
        cutter.add_text(&declarations);
        for file in features.files() {
            cutter.add_file(file, |name| features.has(name));
        }
        cutter.add_text(tables);
        if let Some(lexer) = &lexer {
            cutter.add_text(lexer);
            ll1_lexer::SUPPORT.iter().for_each(|file| cutter.add_file(file, |it| features.has(it)));
        }
        let tree_types = if features.tree { PUBLIC_TREE_TYPES } else { &[] };
        cutter.keep_reached(&Roots {
            module: MODULE,
            outside: &outside.to_string(),
            public_types: &[PUBLIC_TYPES, tree_types].concat(),
        });
        #[cfg(feature = "build")]
        if self.target == Target::Text {
            cutter.tighten();
        }
        format!("{LINTS}\n{}", cutter.text())
    }

    /// For items that hold none of the user's Rust, which alone needs its spans.
    fn text_of(&self, items: TokenStream) -> String {
        match self.target {
            Target::Macro => items.to_string(),
            #[cfg(feature = "build")]
            Target::Text => {
                prettyplease::unparse(&syn::parse2(items).expect("the lexer's code is valid Rust"))
            }
        }
    }
}
