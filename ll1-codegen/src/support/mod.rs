//! The fixed code of generated parsers.
//!
//! The other files here are modules only so that they are compiled and tested. A parser gets the
//! text of those that it needs, in one module. A line `// if feature` keeps the item, field, arm or
//! statement after it only in parsers with that [`Features`] field.

#[cfg(test)]
mod fixture;

/// What a grammar makes use of.
#[derive(Clone, Copy, Default)]
pub(crate) struct Features {
    /// Where the tokens come from: `direct` is the built-in lexer with one mode.
    pub built_in: bool,
    pub direct: bool,
    pub outside: bool,
    pub shebang: bool,
    /// Fallible actions, and whether their errors are kept as messages.
    pub fallible: bool,
    pub messages: bool,
    /// Actions with a `return` or a `?`.
    pub closures: bool,
    /// Taking a token that a switch has lexed.
    pub peeked: bool,
    pub lists: bool,
    pub collect: bool,
    pub spans: bool,
    pub nesting: bool,
    pub frames: bool,
    /// To save stack: arms in closures, and failures passed on without `?`.
    pub apart: bool,
    pub failed: bool,
    pub rewrite: bool,
    pub conditions: bool,
    pub lookahead: bool,
    pub backtrack: bool,
    pub nonassoc: bool,
    /// The lexer calls `#[scan]` functions.
    pub scans: bool,
    pub recover: bool,
    pub tree: bool,
    /// The tree takes its errors from the plain parser's table.
    pub tree_differs: bool,
}

impl Features {
    /// Either kind of entry point that goes on after an error.
    pub fn recovery(self) -> bool {
        self.recover || self.tree
    }

    /// Whether the table says how each rule chooses.
    pub fn forks(self) -> bool {
        self.lookahead || self.backtrack || self.recovery()
    }

    fn has(self, name: &str) -> bool {
        match name {
            "apart" => self.apart,
            "backtrack" => self.backtrack,
            "built_in" => self.built_in,
            "checks" => self.fallible && self.recover,
            "closures" => self.closures,
            "collect" => self.collect,
            "conditions" => self.conditions,
            "direct" => self.direct,
            "failed" => self.failed,
            "fallible" => self.fallible,
            "forks" => self.forks(),
            "lists" => self.lists,
            "lookahead" => self.lookahead,
            "messages" => self.messages,
            "mode_recovery" => self.built_in && !self.direct && self.recovery(),
            "nesting" => self.nesting,
            "nonassoc" => self.nonassoc,
            "outside" => self.outside,
            "peek" => self.lookahead || self.conditions,
            "peeked" => self.peeked,
            "recover" => self.recover,
            "recovery" => self.recovery(),
            "rewrite" => self.rewrite,
            "rivals" => (self.lookahead || self.backtrack) && self.recovery(),
            "scan_recovery" => self.scans && self.recovery(),
            "shebang" => self.shebang,
            "spans" => self.spans,
            "tree" => self.tree,
            "tree_differs" => self.tree_differs,
            _ => unreachable!("the support code asks for an unknown feature, `{name}`"),
        }
    }

    /// The text of the support code.
    pub fn text(self) -> String {
        let files = [
            (true, include_str!("error.rs")),
            (true, include_str!("snippet.rs")),
            (true, include_str!("parser.rs")),
            (true, include_str!("tokens.rs")),
            (self.conditions, include_str!("answers.rs")),
            (self.direct, include_str!("direct.rs")),
            (self.built_in, include_str!("preamble.rs")),
            (!self.direct || self.recovery(), include_str!("lexeme.rs")),
            (!self.direct, include_str!("stream.rs")),
            (self.nesting, include_str!("nesting.rs")),
            (self.frames, include_str!("frames.rs")),
            (true, include_str!("actions.rs")),
            (true, include_str!("table.rs")),
            (true, include_str!("walker.rs")),
            (self.lookahead || self.recovery(), include_str!("forks.rs")),
            (self.backtrack, include_str!("trials.rs")),
            (self.nonassoc, include_str!("chains.rs")),
            (self.recovery(), include_str!("edited.rs")),
            (self.recovery(), include_str!("repairer.rs")),
            (self.recovery(), include_str!("checkpoints.rs")),
            (self.recovery(), include_str!("layout.rs")),
            (self.recovery(), include_str!("repair.rs")),
            (self.recovery(), include_str!("suspects.rs")),
            (self.recovery(), include_str!("race.rs")),
            (self.recovery(), include_str!("reports.rs")),
            (self.recovery(), include_str!("seams.rs")),
            (self.recovery(), include_str!("skipping.rs")),
            (self.recovery(), include_str!("replay.rs")),
            (self.recover, include_str!("stand_ins.rs")),
            (self.has("checks"), include_str!("checks.rs")),
            (self.tree, include_str!("tree_builder.rs")),
            (self.tree, include_str!("mended_tree.rs")),
            (self.tree, include_str!("tree.rs")),
            (self.tree, include_str!("tree_debug.rs")),
            (self.tree, include_str!("selection.rs")),
        ];
        let mut text = String::new();
        for (_, file) in files.into_iter().filter(|(is_used, _)| *is_used) {
            self.add_file(file, &mut text);
        }
        text
    }

    fn add_file(self, file: &str, text: &mut String) {
        let mut lines = file.lines();
        while let Some(line) = lines.next() {
            let feature = line.trim_start().strip_prefix("// if ");
            let is_gap = text.ends_with("\n\n") || text.ends_with("{\n");
            match feature {
                _ if line.starts_with("//!") || (line.is_empty() && is_gap) => {}
                _ if line.starts_with("use ") && line.ends_with(';') => {}
                _ if line.starts_with("use ") => _ = lines.find(|next| next.ends_with(';')),
                Some(name) if self.has(name) => {}
                Some(_) => _ = lines.find(|next| ends_item(next, indentation(line))),
                None => text.extend([line, "\n"]),
            }
        }
        if !text.ends_with("\n\n") {
            text.push('\n');
        }
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// In formatted code, an item ends at the first line of its own depth that closes something.
fn ends_item(line: &str, depth: usize) -> bool {
    indentation(line) == depth
        && !line.trim_start().starts_with("//")
        && line.ends_with([';', ',', '}'])
}
