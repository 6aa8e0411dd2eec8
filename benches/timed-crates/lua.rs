//! The Lua example's parser, for timing a rebuild.

mod ast;
mod literals;

timed_macro::grammar! { mod lua = "src/lua.ll1"; }

fn main() {
    for argument in std::env::args().skip(1) {
        println!("{}", lua::parse_chunk(argument.as_bytes()).is_ok());
    }
}
