//! Seeded Lua: modules of commented, indented functions.

use super::Document;
use crate::random::Random;

const MODULE_SIZE: usize = 8_000;

/// Several begin like keywords, as real names do.
const NAMES: &[&str] =
    &["i", "key", "self", "node", "index", "format", "result", "options", "end_line", "is_local"];
const OPERATORS: &[&str] = &["+", "-", "*", "//", "..", "==", "~=", "<=", "and", "or", "&", "^"];
const CONSTANTS: &[&str] =
    &["nil", "true", "false", "0", "1", "0xFF", "2.5e3", "'name'", r#""not found\n""#, "[[a\nb]]"];

/// Modules that come to at least `size` bytes.
pub fn modules(size: usize) -> Vec<Document> {
    let mut random = Random::new(4);
    let module = |number| {
        let mut text = "--[[ A module. ]]\nlocal module <const> = {}\n\n".to_owned();
        while text.len() < MODULE_SIZE {
            text += &function(&mut random);
        }
        Document::new(&format!("module {number}"), text + "return module\n")
    };
    (0..size.div_ceil(MODULE_SIZE)).map(module).collect()
}

fn function(random: &mut Random) -> String {
    let comment = random.joined(12, " ", name);
    let (title, parameters) = (name(random), random.joined(3, ", ", name));
    let (body, result) = (block(random, 1), expression(random, 2));
    format!(
        "-- {comment}\nfunction module.{title}({parameters})\n{body}\n  return {result}\nend\n\n"
    )
}

fn block(random: &mut Random, depth: usize) -> String {
    random.joined(4, "\n", |random| statement(random, depth))
}

fn statement(random: &mut Random, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let (target, value) = (name(random), expression(random, 2));
    let opening = match random.below(if depth < 4 { 9 } else { 5 }) {
        0 | 1 => return format!("{indent}local {target} = {value}"),
        2 => return format!("{indent}{target}.{} = {value}", name(random)),
        3 => return format!("{indent}{target}:{}({value})", name(random)),
        4 => return format!("{indent}{target}({value})"),
        5 | 6 => format!("if {value} then"),
        7 => format!("for _, {target} in ipairs({value}) do"),
        _ => format!("while {value} do"),
    };
    format!("{indent}{opening}\n{}\n{indent}end", block(random, depth + 1))
}

fn expression(random: &mut Random, depth_left: usize) -> String {
    let inner = |random: &mut Random| expression(random, depth_left - 1);
    match random.below(if depth_left > 0 { 9 } else { 3 }) {
        0 => name(random),
        1 => random.pick(CONSTANTS).to_owned(),
        2 => format!("{}.{}", name(random), name(random)),
        3 | 4 => format!("{} {} {}", inner(random), random.pick(OPERATORS), inner(random)),
        5 => format!("{}({})", name(random), random.joined(3, ", ", inner)),
        6 => format!("{}[ {} ]", name(random), inner(random)),
        7 => format!("{{ {} = {} }}", name(random), random.joined(3, ", ", inner)),
        _ => format!("not ({})", inner(random)),
    }
}

fn name(random: &mut Random) -> String {
    random.pick(NAMES).to_owned()
}
