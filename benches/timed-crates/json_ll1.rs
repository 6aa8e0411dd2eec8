//! A small program that uses ll1, for timing a clean build.

ll1_macros::grammar! { mod json = "src/json_validate.ll1"; }

fn main() {
    for argument in std::env::args().skip(1) {
        println!("{}", json::parse_value(&argument).is_ok());
    }
}
