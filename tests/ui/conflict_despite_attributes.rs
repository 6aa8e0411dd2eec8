ll1_macros::grammar! {
    mod rewritten {
        #![rewrite]

        pub rule top = round | square;
        rule round = "(" round ")" | "a";
        rule square = "(" square "]" | "b";
    }
}

ll1_macros::grammar! {
    mod two_tokens {
        #[lookahead(2)]
        pub rule top = "a" "b" "c" | "a" "b" "d";
    }
}

ll1_macros::grammar! {
    mod operator_apart {
        pub rule e = neg | #[left(1)] e "*" e | "id";
        rule neg = "-" e;
    }
}

fn main() {}
