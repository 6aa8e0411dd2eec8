//! The stack budget: by default a parse fits a 1 MiB thread, however large its values are.

use std::hint::black_box;

ll1_macros::grammar! {
    mod large {
        pub rule kilobyte -> [u8; 1000] = "(" inner:kilobyte ")" { inner } | "x" { [0; 1000] };
        pub rule block -> [u64; 2048] = "(" inner:block ")" { inner.map(|it| it + 1) } | "x" { [0; 2048] };

        // Many small levels hide the size of those that follow from an average.
        pub rule mixed -> u64 = "[" inner:mixed "]" { inner } | inner:block { inner[0] };
    }
}

ll1_macros::grammar! {
    mod recovering {
        #[recover([0; 1000])]
        pub rule kilobyte -> [u8; 1000] = "(" inner:kilobyte ")" { inner } | "x" { [0; 1000] };
    }
}

macro_rules! with_budget {
    ($name:ident: $($attributes:tt)*) => {
        ll1_macros::grammar! {
            mod $name {
                $($attributes)*
                use super::black_box;
                pub rule block -> [u8; 4000] = "(" inner:block ")" { black_box(inner) } | "x" { [0; 4000] };
            }
        }
    };
}

with_budget!(frugal: #![max_stack(200_000)]);
with_budget!(lavish: #![max_stack(30_000_000)]);

ll1_macros::grammar! {
    mod deep {
        #![max_depth(20_000)]
        pub rule group = "(" group ")" | "x";
    }
}

fn on_thread(kibibytes: usize, test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kibibytes << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(levels: usize) -> String {
    "(".repeat(levels) + "x" + &")".repeat(levels)
}

#[test]
fn no_depth_of_large_values_overflows_one_mebibyte() {
    on_thread(1024, || {
        let is_too_deep =
            |error: large::ParseError| *error.kind() == large::ParseErrorKind::TooDeep;
        for levels in 0..300 {
            let input = nested(levels);
            let errors = [large::parse_kilobyte(&input).err(), large::parse_block(&input).err()];
            assert!(errors.iter().all(|error| levels > 2 || error.is_none()));
            assert!(errors.into_iter().all(|error| error.map_or(levels <= 256, is_too_deep)));
            let (_, errors) = recovering::parse_kilobyte_recovering(&input);
            assert!(levels <= 256 || !errors.is_empty());
        }
    });
}

#[test]
fn large_levels_are_noticed_after_many_small_ones() {
    on_thread(1024, || {
        for levels in 0..100 {
            let input = "[".repeat(150) + &nested(levels) + &"]".repeat(150);
            match large::parse_mixed(&input) {
                Ok(value) => assert_eq!(value, levels as u64),
                Err(error) => assert!(error.message().contains("the stack holds"), "{error}"),
            }
        }
    });
}

#[test]
fn the_budget_can_be_set() {
    on_thread(256, || {
        assert!(frugal::parse_block(&nested(1)).is_ok());
        let error = frugal::parse_block(&nested(256)).unwrap_err();
        assert!(error.message().contains("the stack holds"), "{error}");
    });
    on_thread(32 << 10, || assert!(lavish::parse_block(&nested(256)).is_ok()));
}

#[test]
fn a_higher_depth_limit_brings_a_larger_budget() {
    on_thread(160 << 10, || assert_eq!(deep::parse_group(&nested(20_000)), Ok(())));
}
