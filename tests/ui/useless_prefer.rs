ll1_macros::grammar! {
    mod hidden_alternative {
        pub rule stmt
            = #[prefer] "if" stmt "else" stmt
            | "if" stmt
            | "go";
    }
}

ll1_macros::grammar! {
    mod greedy {
        pub rule top = #[prefer] "x"* "x";
    }
}

fn main() {}
