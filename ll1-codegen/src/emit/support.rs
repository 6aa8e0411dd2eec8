//! The support module: this grammar's declarations, the runtime and the tables, cut down to what
//! the rest of the parser uses.

use super::Module;
use super::lints::FOR_SUPPORT;
use crate::cutter::{Cutter, Roots};
use crate::pipeline::Checked;
use proc_macro2::TokenStream;

pub(super) const MODULE: &str = "__ll1";

/// The crate may have no prelude. The rule functions take these names from here too, since the
/// user's module may have its own `Some` or `Vec`.
const IMPORTS: &str = "\
extern crate alloc;
use ::core::prelude::rust_2021::*;
use ::{core, core::matches, core::write, core::writeln};
pub use ::core::{fmt, ops::Range, option::Option, result::Result};
pub use self::{Option::None, Option::Some, Result::Err, Result::Ok};
pub use alloc::{boxed::Box, collections::VecDeque, string::String, vec::Vec};
";

const PUBLIC_TYPES: &[&str] = &["ParseError", "ParseErrorKind"];

const PUBLIC_TREE_TYPES: &[&str] =
    &["Element", "ElementKind", "Node", "NodeKind", "Tok", "Token", "Tree"];

impl Module<'_> {
    /// `outside` is the code beside the module, and `lexer` the code that follows this text in it.
    pub fn support(
        &self,
        checked: &Checked,
        tables: &str,
        outside: &TokenStream,
        lexer: &TokenStream,
    ) -> String {
        let (features, declarations) = (self.features.get(), self.declarations(checked));
        let mut cutter = Cutter::default();
        cutter.add_text(IMPORTS);
        cutter.add_text(&declarations);
        for file in features.files() {
            cutter.add_file(file, |name| features.has(name));
        }
        cutter.add_text(tables);
        for file in ll1_lexer::SUPPORT.iter().filter(|_| features.built_in) {
            cutter.add_file(file, |name| features.has(name));
        }
        let tree_types = if features.tree { PUBLIC_TREE_TYPES } else { &[] };
        let text = cutter.finish(&Roots {
            module: MODULE,
            outside: &outside.to_string(),
            inside: &lexer.to_string(),
            public_types: &[PUBLIC_TYPES, tree_types].concat(),
        });
        format!("{FOR_SUPPORT}\n{text}")
    }
}
