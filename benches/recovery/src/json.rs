//! JSON, parsed by ll1 and by lelwel.

use crate::faults::{Fault, Sample};
use crate::language::{Language, Outcome, Share};
use crate::random::Random;
use grammar::cst::TokenKind;

ll1_macros::grammar! { mod grammar = "../../examples/editor/json.ll1"; }

pub const JSON: Language = Language {
    name: "JSON",
    extension: "json",
    columns: ["lelwel: one error a fault", "lelwel: more"],
    tokens: |text| {
        let (tree, _) = grammar::parse_document_tree(text);
        let tokens = tree.tokens().filter(|token| token.kind() != TokenKind::Skipped);
        tokens.map(|token| (token.kind() as usize, token.span())).collect()
    },
    is_valid: |text| grammar::parse_document(text).is_ok(),
    assess,
};

fn assess(sample: &Sample, faults: &[Fault]) -> Outcome {
    let text = sample.with(faults);
    let peer = crate::lelwel::count_errors(&text);
    let columns = [Share::of(peer == faults.len()), Share::of(peer > faults.len())];
    Outcome::new(grammar::parse_document_tree(&text).1.len(), faults.len(), columns)
}

/// Twenty documents, every other one indented.
pub fn made_up(random: &mut Random) -> Vec<String> {
    (0..20).map(|number| container(random, 0, number % 2 == 0)).collect()
}

fn container(random: &mut Random, depth: usize, is_indented: bool) -> String {
    const SCALARS: [&str; 6] = ["0", "-1.5e3", "\"text\"", "true", "false", "null"];
    const MAX_DEPTH: usize = 5;
    let line =
        |depth| if is_indented { format!("\n{}", "  ".repeat(depth)) } else { String::new() };
    let is_object = random.below(2) == 0;
    let item = |number| {
        let key = if is_object { format!("\"key{number}\": ") } else { String::new() };
        let value = if random.below(MAX_DEPTH) > depth {
            container(random, depth + 1, is_indented)
        } else {
            SCALARS[random.below(SCALARS.len())].to_owned()
        };
        format!("{}{key}{value}", line(depth + 1))
    };
    let items: Vec<_> = (0..MAX_DEPTH + 1 - depth).map(item).collect();
    let (open, close) = if is_object { ('{', '}') } else { ('[', ']') };
    format!("{open}{}{}{close}", items.join(","), line(depth))
}
