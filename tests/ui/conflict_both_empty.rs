ll1_macros::grammar! {
    mod header {
        pub rule header -> usize
            = flags:"-f"* { flags.len() }
            | names:"n"* { names.len() };
    }
}

fn main() {}
