ll1_macros::grammar! {
    mod endless {
        pub rule top = "[" list "]";
        rule list = "item" list;
    }
}

fn main() {}
