ll1_macros::grammar! {
    mod habits {
        token NUM = r"[0-9]+"
        pub rule peg = "a" / "b";
        rule pest = "a" ~ 'b';
        rule lalrpop -> u8 = NUM => 1;
        rule call = peg();
        rule keyword = type:NUM { () };
        rule bad_type -> 3 = NUM { 3 };
        bnf ::= NUM;
    }
}

ll1_macros::grammar! {
    mod attributes {
        #![rewirte]
        #![max_depth(0)]
        #[soft] pub rule misplaced = "a";
        #[lookahead] pub rule malformed = "b";
        #[lookahead(2)] #[backtrack] pub rule both = "c";
        pub rule collected = #[collect(String)] "d"?;
    }
}

ll1_macros::grammar! {
    pub rule outside_a_module = "a";
}

ll1_macros::grammar! {
    mod deep {
        pub rule a = @@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@@ "a";
    }
}

fn main() {}
