ll1_macros::grammar! {
    mod names {
        token NUMBER = r"[0-9]+";
        token NUMBER = r"[a-z]+";

        pub rule list = itme ** ",";
        rule item -> u8 = "(" NUMBER ")";
        rule pair = x:NUMBER x:NUMBER { () };
    }
}

ll1_macros::grammar! {
    mod private {
        rule only = "a" | "" | r"[0-9]+";
    }
}

ll1_macros::grammar! {
    mod entry_points {
        #[recover(())] pub rule a = "a";
        #[hidden] pub rule a_recovering = "b";
    }
}

ll1_macros::grammar! {
    mod operators {
        pub rule e
            = #[left(1)] e "+" e
            | #[right(1)] e "-" e
            | #[prefix(2)] e "!"
            | e "." "x"
            | "n";
        pub rule f = #[left(1)] f "+" f;
    }
}

fn main() {}
