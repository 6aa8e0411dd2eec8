//! Cuts the support code down to what one parser needs.
//!
//! The runtime is written once, with every feature on, and a parser gets its text less two things:
//!
//! - What follows a line `// if feature` is left out unless the grammar has that feature. Marks are
//!   for what names cannot settle: a field, a variant, an arm or a statement.
//! - An item, method or import is left out unless the generated code or the public API leads to
//!   its name. So `fn extend` needs no mark: it is there if a rule function calls it.
//!
//! Both work on Rust's tokens, so that neither depends on how the text is laid out. syn would do,
//! but it is too slow in the debug build that a macro runs in, and it drops comments.

mod extent;
mod items;
#[cfg(feature = "build")]
mod layout;
mod mentions;
mod reach;
#[cfg(all(test, feature = "build"))]
mod tests;
mod tokens;

pub(crate) use reach::Roots;

use extent::{elements, extent};
use tokens::{Token, Tokens, tokenize};

/// The text of a support module, as it is put together.
#[derive(Default)]
pub(crate) struct Cutter<'a> {
    tokens: Tokens<'a>,
}

impl<'a> Cutter<'a> {
    /// Adds code that was written for this grammar, with its comments.
    pub fn add_text(&mut self, text: &'a str) {
        self.tokens.append(tokenize(text));
    }

    /// Adds a file of the runtime, less the features that the grammar lacks. Its imports go, as all
    /// files share one module, and so do the comments that are meant for ll1's own developers.
    pub fn add_file(&mut self, file: &'a str, has_feature: impl Fn(&str) -> bool) {
        let mut tokens = tokenize(file);
        let mut cuts: Vec<_> =
            elements(&tokens, 0..tokens.len()).filter(|it| tokens[it.start].is("use")).collect();
        for (at, token) in tokens.iter().enumerate() {
            if !token.marks().all(&has_feature) {
                cuts.push(at..extent(&tokens, at));
            }
        }
        tokens.cut(cuts);
        tokens.iter_mut().for_each(Token::keep_only_docs);
        tokens.drop_folder_visibility();
        narrow_visibility(&mut tokens);
        self.tokens.append(tokens);
    }

    /// Takes out all that `roots` do not lead to.
    pub fn keep_reached(&mut self, roots: &Roots<'_>) {
        let items = items::items(&self.tokens);
        let verdicts = reach::verdicts(&self.tokens, &items, roots);
        for range in verdicts.undocumented {
            self.tokens[range].iter_mut().for_each(Token::drop_docs);
        }
        self.tokens.cut(verdicts.unreached);
    }

    /// Takes out the line breaks that a reader can do without.
    #[cfg(feature = "build")]
    pub fn tighten(&mut self) {
        layout::tighten(&mut self.tokens);
    }

    pub fn text(&self) -> String {
        self.tokens.text()
    }
}

/// In the runtime, `pub(crate)` hides a member of a public type from users. The parser's module
/// takes the place of the crate.
fn narrow_visibility(tokens: &mut [Token<'_>]) {
    for at in 2..tokens.len() {
        if tokens[at].is("crate") && tokens[at - 2].is("pub") {
            tokens[at].text = "super";
        }
    }
}
