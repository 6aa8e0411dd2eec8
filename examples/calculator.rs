//! Evaluates arithmetic, written with the left recursion that it naturally has.
//!
//! `cargo run --example calculator -- "2 * (3 + 4) - 10 / 5"`, or one expression a line on
//! standard input.

use std::process::ExitCode;

ll1_macros::grammar! {
    mod calculator {
        #![rewrite]

        skip r"\s+";
        token NUMBER "number" = r"[0-9]+(\.[0-9]+)?";

        pub rule sum -> f64
            = l:sum "+" r:product { l + r }
            | l:sum "-" r:product { l - r }
            | product;

        rule product -> f64
            = l:product "*" r:factor { l * r }
            | l:product "/" r:factor {? if r == 0.0 { Err("division by zero") } else { Ok(l / r) } }
            | factor;

        rule factor -> f64
            = n:NUMBER {? n.parse() }
            | "-" x:factor { -x }
            | "(" x:sum ")" { x };
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let lines: Box<dyn Iterator<Item = String>> = if arguments.is_empty() {
        Box::new(std::io::stdin().lines().map_while(Result::ok).filter(|it| !it.trim().is_empty()))
    } else {
        Box::new([arguments.join(" ")].into_iter())
    };
    let mut status = ExitCode::SUCCESS;
    for line in lines {
        match calculator::parse_sum(&line) {
            Ok(value) => println!("{value}"),
            Err(error) => {
                eprintln!("{}", error.render("input", &line));
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn operators_group_to_the_left_and_division_can_fail() {
    assert_eq!(calculator::parse_sum("2 * (3 + 4) - 10 / 5 - -1"), Ok(13.0));
    assert_eq!(
        calculator::parse_sum("1 + 2 / 0").unwrap_err().to_string(),
        "1:5: division by zero"
    );
}
