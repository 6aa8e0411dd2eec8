//! The fixed code that generated lexers call. Each file is a module here only so that it is
//! compiled and tested; a lexer gets its text, less the header.

#[cfg(test)]
extern crate alloc;

#[cfg(test)]
mod char_at;
#[cfg(test)]
mod char_end;
#[cfg(test)]
mod char_set;
#[cfg(test)]
mod dead_ends;
#[cfg(test)]
mod keyword_table;
#[cfg(test)]
mod mode_stack;
#[cfg(test)]
mod run_listed;
#[cfg(test)]
mod run_of;
#[cfg(test)]
mod run_until;
#[cfg(test)]
mod run_within;
#[cfg(test)]
mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod text;
#[cfg(test)]
mod words;

use super::Lexer;
use super::plan::{Exit, Method, Run, Scanner, Trigger};
use super::ranges::Unit;

impl Lexer {
    /// The source text of the helpers that [`Lexer::emit`]'s code calls.
    pub fn support(&self) -> Vec<&'static str> {
        let scanners = || self.plans.iter().flat_map(|plan| &plan.scanners);
        let flows = || scanners().filter_map(Scanner::flow);
        let nodes = || flows().flat_map(|flow| &flow.nodes);
        let runs = || nodes().filter_map(|node| node.run.as_ref());
        let triggers = || flows().flat_map(|flow| flow.arms()).map(|arm| &arm.trigger);

        let within = runs().any(|run| matches!(run, Run::Within(_)));
        let until = runs().any(|run| matches!(run, Run::Until(_)));
        let blanks = !self.has_modes() && self.plans.iter().any(|p| !p.skipping.blanks.is_empty());
        let memoized = scanners().any(Scanner::is_memoized);
        let table = memoized || scanners().any(|s| matches!(s.method, Method::Table(_)));
        let few_chars = triggers().any(|trigger| matches!(trigger, Trigger::FewChars(_)));
        let many_chars = triggers().any(|trigger| matches!(trigger, Trigger::ManyChars(_)));
        let hashed = self.plans.iter().flat_map(|plan| &plan.keywords).any(|it| it.hash.is_some());
        let files = [
            (within || until || blanks, include_str!("words.rs")),
            (within, include_str!("run_within.rs")),
            (until, include_str!("run_until.rs")),
            (blanks, include_str!("run_of.rs")),
            (runs().any(|run| matches!(run, Run::Listed(_))), include_str!("run_listed.rs")),
            (nodes().any(|node| matches!(node.exit, Exit::Text(..))), include_str!("text.rs")),
            (self.unit == Unit::Char || table, include_str!("char_end.rs")),
            (few_chars || many_chars || table, include_str!("char_at.rs")),
            (many_chars, include_str!("char_set.rs")),
            (hashed, include_str!("keyword_table.rs")),
            (table, include_str!("table.rs")),
            (memoized, include_str!("dead_ends.rs")),
            (self.has_modes(), include_str!("mode_stack.rs")),
        ];
        let import = (memoized || self.has_modes()).then_some("use super::alloc::vec::Vec;\n");
        let used = files.into_iter().filter(|(is_used, _)| *is_used);
        import.into_iter().chain(used.map(|(_, file)| body(file))).collect()
    }
}

/// The file without its module comment and its imports, which one module must not repeat.
fn body(file: &str) -> &str {
    let is_header = |line: &&str| {
        line.trim().is_empty() || line.starts_with("//!") || line.starts_with("use super::")
    };
    &file[file.split_inclusive('\n').take_while(is_header).map(str::len).sum()..]
}
