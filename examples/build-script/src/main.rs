//! `cargo run -p ll1-example-build-script -- "2 * (3 + 4)"`

use std::process::ExitCode;

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let input = if words.is_empty() { "2 * (3 + 4)".to_owned() } else { words.join(" ") };
    match calc::parse_sum(&input) {
        Ok(value) => {
            println!("{input} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("argument", &input));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn operators_associate_to_the_left() {
    assert_eq!(calc::parse_sum("7 - (1 + 2) - 3 * -1").unwrap(), 7.0);
}
