ll1_macros::grammar! {
    mod indirect {
        pub rule place = call | "id";
        rule call = place "(" ")";
    }
}

ll1_macros::grammar! {
    mod operators {
        pub rule e = e "+" e | e "*" e | "n";
    }
}

ll1_macros::grammar! {
    mod hidden {
        pub rule term = "-"? term "!" | "n";
    }
}

ll1_macros::grammar! {
    mod empty_item {
        pub rule blanks -> usize = all:("_"?)* { all.len() };
    }
}

fn main() {}
