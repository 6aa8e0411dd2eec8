//! Seeded SQL for SQLite: scripts of queries, changes to rows, and definitions.

use super::Document;
use crate::random::Random;

const SCRIPT_SIZE: usize = 8_000;

/// Some are keywords, and some begin like keywords, as real names do.
const NAMES: &[&str] = &[
    "id",
    "name",
    "key",
    "orders",
    "created_at",
    "total",
    "action",
    "user_id",
    "items",
    "[In Use]",
];
const OPERATORS: &[&str] = &["+", "-", "*", "||", "=", "<>", ">=", "AND", "OR", "IS NOT", "LIKE"];
const CONSTANTS: &[&str] = &["NULL", "0", "1", "2.5", "'open'", "'it''s %'", "?", ":limit"];
const TYPES: &[&str] = &["INTEGER", "TEXT", "VARCHAR(80)", "DECIMAL(8, 2)", "DOUBLE PRECISION"];
const CONSTRAINTS: &[&str] =
    &["", " NOT NULL", " PRIMARY KEY", " NOT NULL DEFAULT 0", " REFERENCES users (id)"];

/// Scripts that come to at least `size` bytes.
pub fn scripts(size: usize) -> Vec<Document> {
    let mut random = Random::new(5);
    let script = |number| {
        let mut text = "/* A script. */\n".to_owned();
        while text.len() < SCRIPT_SIZE {
            text += &format!("-- {}\n{};\n\n", random.joined(6, " ", name), statement(&mut random));
        }
        Document::new(&format!("script {number}"), text)
    };
    (0..size.div_ceil(SCRIPT_SIZE)).map(script).collect()
}

fn statement(random: &mut Random) -> String {
    let (table, columns) = (name(random), random.joined(4, ", ", name));
    let value = |random: &mut Random| expression(random, 2);
    match random.below(10) {
        0..4 => select(random, 2),
        4 => format!("WITH {table} AS (\n{}\n)\n{}", select(random, 2), select(random, 1)),
        5 => {
            let row = |random: &mut Random| format!("({})", random.joined(6, ", ", constant));
            format!("INSERT INTO {table} ({columns}) VALUES {}", random.joined(4, ",\n  ", row))
        }
        6 => format!(
            "UPDATE {table} SET {} = {} WHERE {}",
            name(random),
            value(random),
            value(random)
        ),
        7 => format!("DELETE FROM {table} WHERE {}", value(random)),
        8 => format!("CREATE INDEX {} ON {table} ({columns})", name(random)),
        _ => format!("CREATE TABLE {table} (\n{}\n)", random.joined(8, ",\n", column)),
    }
}

fn column(random: &mut Random) -> String {
    format!("  {} {}{}", name(random), random.pick(TYPES), random.pick(CONSTRAINTS))
}

fn select(random: &mut Random, depth_left: usize) -> String {
    let value = |random: &mut Random| expression(random, depth_left);
    let result = |random: &mut Random| match random.below(6) {
        0 => format!("{}.*", name(random)),
        1 => format!("{} AS {}", value(random), name(random)),
        _ => value(random),
    };
    let mut text = format!("SELECT {}\nFROM {}", random.joined(4, ", ", result), name(random));
    if random.one_in(3) {
        text += &format!(" LEFT JOIN main.{} t ON {}", name(random), value(random));
    }
    text += &format!("\nWHERE {}", value(random));
    if random.one_in(4) {
        text += &format!("\nGROUP BY {}", random.joined(2, ", ", name));
    }
    if random.one_in(3) {
        text += &format!("\nORDER BY {} DESC LIMIT 10", name(random));
    }
    text
}

fn expression(random: &mut Random, depth_left: usize) -> String {
    let inner = |random: &mut Random| expression(random, depth_left - 1);
    match random.below(if depth_left > 0 { 12 } else { 3 }) {
        0 => name(random),
        1 => constant(random),
        2 => format!("{}.{}", name(random), name(random)),
        3..6 => format!("{} {} {}", inner(random), random.pick(OPERATORS), inner(random)),
        6 => format!("coalesce({})", random.joined(3, ", ", inner)),
        7 => format!("({})", inner(random)),
        8 => format!("{} NOT IN ({})", name(random), random.joined(4, ", ", constant)),
        9 => format!("{} BETWEEN {} AND {}", name(random), constant(random), inner(random)),
        10 => format!("CASE WHEN {} THEN {} END", inner(random), inner(random)),
        _ => format!("({})", select(random, depth_left - 1)),
    }
}

fn constant(random: &mut Random) -> String {
    random.pick(CONSTANTS).to_owned()
}

fn name(random: &mut Random) -> String {
    random.pick(NAMES).to_owned()
}
