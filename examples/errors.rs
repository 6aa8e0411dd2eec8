//! Reports every error in a file of definitions, and still works out the sound ones.
//!
//! `cargo run --example errors -- [FILE]`

use std::process::ExitCode;

ll1_macros::grammar! {
    mod definitions {
        skip r"\s+";
        token NAME "name" = r"[a-z]+";
        token NUMBER "number" = r"[0-9]+";

        pub rule file -> Vec<(&'input str, i64)>
            = all:definition* { all.into_iter().flatten().collect() };

        #[recover(None)]
        rule definition -> Option<(&'input str, i64)>
            = "let" name:NAME "=" value:sum ";" { Some((name, value)) };

        rule sum -> i64
            = #[left(1)] l:sum "+" r:sum {? l.checked_add(r).ok_or("the sum is too large") }
            | digits:NUMBER {? digits.parse() }
            | "(" inner:sum ")" { inner };
    }
}

const SAMPLE: &str = "\
let width = 3 + ;
let height = (4 + 5;
let depth = 99999999999999999999;
let = 6;
let count = 7;
";

fn main() -> ExitCode {
    let (name, text) = match std::env::args_os().nth(1) {
        Some(path) => (path.display().to_string(), std::fs::read_to_string(path)),
        None => ("sample".to_owned(), Ok(SAMPLE.to_owned())),
    };
    let Ok(text) = text.inspect_err(|error| eprintln!("error: cannot read {name}: {error}")) else {
        return ExitCode::from(2);
    };
    let (values, errors) = definitions::parse_file_recovering(&text);
    errors.iter().for_each(|error| eprintln!("{}\n", error.render(&name, &text)));
    values.iter().flatten().for_each(|(name, value)| println!("{name} = {value}"));
    ExitCode::from(u8::from(!errors.is_empty()))
}

#[test]
fn each_fault_has_an_error_and_sound_definitions_have_values() {
    let (values, errors) = definitions::parse_file_recovering(SAMPLE);
    assert_eq!(values.unwrap(), [("height", 9), ("count", 7)]);
    let expected = [
        "1:17: expected `(` or number, found `;`",
        "2:20: expected `+` or `)`, found `;`",
        "3:13: number too large to fit in target type",
        "4:5: expected name, found `=`",
    ];
    assert_eq!(errors.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
}
