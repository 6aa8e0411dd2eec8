//! A small program that uses pest, for timing a clean build.

use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

fn main() {
    for argument in std::env::args().skip(1) {
        println!("{}", Json::parse(Rule::valid, &argument).is_ok());
    }
}
