// rustc's own errors point at the user's Rust, not at the macro as a whole.
ll1_macros::grammar! {
    mod actions {
        token NUM = r"[0-9]+";

        pub rule wrong_type -> u32 = n:NUM { n };
        pub rule wrong_name -> usize = text:NUM { txet.len() };
        pub rule wrong_method -> usize = n:NUM { n.size() };
        pub rule mixed_types -> usize = wrong_method | "x";
    }
}

fn main() {}
