//! Valid input that nests ever deeper, where each level has a choice that no few tokens settle.

use crate::languages::{sql, sql_values};
use crate::table::Table;
use crate::timing::{Entry, race};
use crate::{Options, Result};

const DEPTHS: [usize; 4] = [20, 200, 2_000, 20_000];
/// More than the 7 KiB for each level that `max_depth` asks of the thread.
const STACK: usize = 256 << 20;

ll1_macros::grammar! {
    mod small {
        #![adaptive]
        #![max_depth(25000)]

        // The two sides share a whole phrase, and the shorter comes first, as in C.
        pub rule assignment = term ++ "+" | target "=" assignment;
        rule term = "v" | "*" term | "(" assignment ")";
        rule target = "v" | "*" term | "(" target ")";

        // Only what follows the last bracket tells a pattern from a value.
        pub rule lambda = "(" lambda ++ "," ")" | "v" | pattern ">" lambda;
        rule pattern = "(" pattern ++ "," ")" | "v";

        // Two alternatives match the same text at every level.
        pub rule twins = "[" twins "]" | other_twin | "v";
        rule other_twin = "[" (other_twin | twins) "]";

        pub rule dangling = "i" dangling ("e" dangling)? | "v";

        // Each choice depends on where the middle of the input is.
        pub rule palindrome = "v" palindrome "v" | "i" palindrome "i" | ();

        // Every way to split the input is a derivation.
        pub rule splits = "v" splits splits | "v";
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Accepted,
    TooAmbiguous,
    TooDeep,
    Rejected,
}

/// Each generated module has an error type of its own.
macro_rules! verdict {
    ($module:ident, $parse:expr) => {
        |text| match $parse(text).as_ref().map_err(|error| error.kind()) {
            Ok(_) => Verdict::Accepted,
            Err($module::ParseErrorKind::TooAmbiguous) => Verdict::TooAmbiguous,
            Err($module::ParseErrorKind::TooDeep) => Verdict::TooDeep,
            Err(_) => Verdict::Rejected,
        }
    };
}

/// The second and the fourth part are repeated for each level.
type Shape = [&'static str; 5];
type Parser = fn(&str) -> Verdict;

const ASSIGNMENT: Parser = verdict!(small, small::parse_assignment);
const SQL: Parser = verdict!(sql, sql_values);
const CASES: &[(&str, Shape, Parser)] = &[
    ("`((v))=v`", ["", "(", "v", ")", "=v"], ASSIGNMENT),
    ("`*(*(v)=v)=v`", ["", "*(", "v", ")=v", ""], ASSIGNMENT),
    ("`((v,v),v)>v`", ["", "(", "v", ",v)", ">v"], verdict!(small, small::parse_lambda)),
    ("`((v,v),v)`", ["", "(", "v", ",v)", ""], verdict!(small, small::parse_lambda)),
    (
        "`[[v]]`, two ways at each level",
        ["", "[", "v", "]", ""],
        verdict!(small, small::parse_twins),
    ),
    ("dangling `else`", ["", "ii", "v", "ev", ""], verdict!(small, small::parse_dangling)),
    (
        "a palindrome of one letter",
        ["", "v", "", "v", ""],
        verdict!(small, small::parse_palindrome),
    ),
    ("`s = v s s` or `v`", ["", "v", "v", "v", ""], verdict!(small, small::parse_splits)),
    ("SQL, `((SELECT 1))`", ["SELECT ", "(", "SELECT 1", ")", ""], SQL),
    ("SQL, `WITH` in `WITH`", ["", "WITH w AS (", "SELECT 1", ") SELECT 1", ""], SQL),
    ("SQL, `a LIKE (a LIKE (b))`", ["SELECT ", "a LIKE (", "b", ")", ""], SQL),
];

pub fn run(options: &Options) -> Result<Table> {
    // A small `--size` asks for a quick run.
    let depths: Vec<_> =
        DEPTHS.into_iter().filter(|depth| depth * 20 <= options.size.max(400)).collect();
    // A refusal takes all the steps that are allowed, so this is the slowest table.
    let rounds = options.rounds.min(3);
    let thread =
        std::thread::Builder::new().stack_size(STACK).spawn(move || table(&depths, rounds))?;
    Ok(thread.join().map_err(|_| "a parser panicked")??)
}

fn table(depths: &[usize], rounds: usize) -> std::result::Result<Table, String> {
    let caption = "Microseconds for each level, which stay the same along a row if the time is linear. \
                   A refusal has its whole time.";
    let titles: Vec<_> = depths.iter().map(|depth| format!("{depth} levels")).collect();
    let header = [""].into_iter().chain(titles.iter().map(String::as_str));
    let mut table = Table::new("Deep and ambiguous input", caption, header);
    for &(name, [start, open, inside, close, end], parse) in CASES {
        let nested = |&n| format!("{start}{}{inside}{}{end}", open.repeat(n), close.repeat(n));
        let texts: Vec<_> = depths.iter().map(nested).collect();
        let entry = |(text, label)| Entry::new(label, String::as_str(text), parse);
        let entries: Vec<_> = texts.iter().zip(["1", "2", "3", "4"]).map(entry).collect();
        let mut cells = Vec::new();
        for ((text, &depth), time) in texts.iter().zip(depths).zip(race(&entries, rounds)) {
            cells.push(match parse(text) {
                Verdict::Accepted => format!("{:.2}", time.seconds * 1e6 / depth as f64),
                Verdict::TooAmbiguous => format!("too ambiguous, {:.1} ms", time.seconds * 1e3),
                Verdict::TooDeep => format!("too deep, {:.1} ms", time.seconds * 1e3),
                Verdict::Rejected => return Err(format!("{name} is rejected at depth {depth}")),
            });
        }
        table.add_row(name, cells);
    }
    Ok(table)
}
