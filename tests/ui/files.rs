// `tests/ui.rs` puts these files in place.
ll1_macros::grammar! {
    mod faulty = "../../../tmp/faulty.ll1";
    mod unclosed = "../../../tmp/unclosed.ll1";
    mod latin1 = "../../../tmp/latin1.ll1";
    mod missing = "src/missing.ll1";
}

fn main() {
    let _: usize = faulty::parse_list("").unwrap();
    let _ = (unclosed::parse_list(""), latin1::parse_list(""), missing::parse_list(""));
}
