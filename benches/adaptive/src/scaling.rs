//! How the SQL parser's time and memory grow when the input is ten times as long.

use crate::languages::{sql_tree, sql_values};
use crate::table::Table;
use crate::timing::{Entry, race};
use crate::{Options, Result, heap};
use ll1_bench_inputs::sql;

const GROWTH: usize = 10;

/// A text that grows by repeating its body.
struct Case<'a> {
    name: &'static str,
    parts: [&'a str; 3],
    /// Whether the verdict is the right one.
    check: fn(&str) -> bool,
}

pub fn run(options: &Options) -> Result<Table> {
    let size = options.size.div_ceil(GROWTH);
    let script: String = sql::scripts(size).into_iter().map(|script| script.text).collect();
    let valid = |text: &str| sql_values(text).is_ok();
    let late_fault = |text: &str| sql_values(text).is_err_and(|it| it.span().end == text.len());
    let tree = |text: &str| sql_tree(text).is_some();
    let rows = "(1, 'one', t.x + 2),\n";
    let cases = [
        Case { name: "a script", parts: ["", &script, ""], check: valid },
        Case { name: "a script, a fault at the end", parts: ["", &script, ")"], check: late_fault },
        Case { name: "a script, lossless tree", parts: ["", &script, ""], check: tree },
        Case {
            name: "one `WITH`, then `DELETE`",
            parts: ["WITH w AS (VALUES ", rows, "(1)) DELETE FROM t"],
            check: valid,
        },
        Case {
            name: "one `WITH`, then a fault",
            parts: ["WITH w AS (VALUES ", rows, "(1)) DROP"],
            check: late_fault,
        },
        Case {
            name: "one chain of `OR`",
            parts: ["SELECT (", "t.a NOT LIKE 'x' OR b IS NOT NULL OR ", "0)"],
            check: valid,
        },
        Case {
            name: "one pattern, then `ESCAPE`",
            parts: ["SELECT a LIKE ", "t.b || ", "'%' ESCAPE '!'"],
            check: valid,
        },
    ];

    let caption = format!(
        "The first two columns compare {GROWTH} copies of a text with one; {GROWTH} is linear. \
         The others are for the long input."
    );
    let header = ["", "time", "peak heap", "input in MB", "time in ms", "peak heap in MB"];
    let mut table = Table::new("Ten times the SQL", &caption, header);
    for Case { name, parts: [start, body, end], check } in cases {
        let copies = size.div_ceil(body.len());
        let texts =
            [1, GROWTH].map(|factor| format!("{start}{}{end}", body.repeat(copies * factor)));
        let [short, long] = texts.each_ref().map(String::as_str);
        if !check(short) || !check(long) {
            return Err(format!("wrong verdict for {name}").into());
        }
        let entries = [Entry::new("short", short, check), Entry::new("long", long, check)];
        let time = &race(&entries, options.rounds)[1];
        let [short_peak, long_peak] =
            [short, long].map(|text| heap::measure(|| check(text)).peak_bytes as f64);
        let figures = [
            time.ratio,
            long_peak / short_peak,
            long.len() as f64 / 1e6,
            time.seconds * 1e3,
            long_peak / 1e6,
        ];
        table.add_row(name, figures.map(|figure| format!("{figure:.1}")));
    }
    Ok(table)
}
