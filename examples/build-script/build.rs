//! Writes the parser for `src/calc.ll1` to `$OUT_DIR/calc.rs`.

fn main() -> Result<(), ll1_codegen::BuildError> {
    ll1_codegen::build("src/calc.ll1")
}
