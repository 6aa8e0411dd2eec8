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
            (true, include_str!("errors/parse_error.rs")),
            (true, include_str!("errors/snippet.rs")),
            (true, include_str!("descent/parser.rs")),
            (true, include_str!("input/tokens.rs")),
            (self.conditions, include_str!("descent/condition_log.rs")),
            (self.direct, include_str!("input/direct.rs")),
            (self.built_in, include_str!("input/preamble.rs")),
            (!self.direct || self.recovery(), include_str!("input/lexeme.rs")),
            (!self.direct, include_str!("input/stream.rs")),
            (self.nesting, include_str!("descent/nesting.rs")),
            (self.frames, include_str!("descent/frames.rs")),
            (true, include_str!("descent/actions.rs")),
            (true, include_str!("walk/table.rs")),
            (true, include_str!("walk/walker.rs")),
            (self.lookahead || self.recovery(), include_str!("walk/forks.rs")),
            (self.backtrack, include_str!("walk/trials.rs")),
            (self.nonassoc, include_str!("walk/nonassoc.rs")),
            (self.recovery(), include_str!("recovery/edited_tokens.rs")),
            (self.recovery(), include_str!("recovery/repairer.rs")),
            (self.recovery(), include_str!("recovery/checkpoints.rs")),
            (self.recovery(), include_str!("recovery/indentation.rs")),
            (self.recovery(), include_str!("recovery/repair.rs")),
            (self.recovery(), include_str!("recovery/distant_repairs.rs")),
            (self.recovery(), include_str!("recovery/repair_ranking.rs")),
            (self.recovery(), include_str!("recovery/reports.rs")),
            (self.recovery(), include_str!("recovery/edit_ranges.rs")),
            (self.recovery(), include_str!("recovery/skipping.rs")),
            (self.recovery(), include_str!("recovery/replay.rs")),
            (self.recover, include_str!("recovery/stand_ins.rs")),
            (self.has("checks"), include_str!("recovery/first_error.rs")),
            (self.tree, include_str!("tree/builder.rs")),
            (self.tree, include_str!("tree/mended.rs")),
            (self.tree, include_str!("tree/nodes.rs")),
            (self.tree, include_str!("tree/debug.rs")),
            (self.tree, include_str!("tree/child_matcher.rs")),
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
