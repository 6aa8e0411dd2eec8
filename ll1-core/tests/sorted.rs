//! The small ordered collections against the standard ones.

use ll1_core::sample::Random;
use ll1_core::sorted::{Arrange, Map, Set};
use std::collections::{BTreeMap, BTreeSet};

#[test]
fn they_agree_with_the_standard_map_set_and_stable_sort() {
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let pairs: Vec<_> = (0..random.below(60)).map(|index| (random.below(20), index)).collect();

        let (mut map, mut standard) = (Map::new(), BTreeMap::new());
        for &(key, value) in &pairs {
            match random.below(3) {
                0 => assert_eq!(map.insert(key, value), standard.insert(key, value)),
                1 => assert_eq!(
                    map.entry(key).or_insert(value),
                    standard.entry(key).or_insert(value)
                ),
                _ => assert_eq!(map.remove(&key), standard.remove(&key)),
            }
        }
        assert!(map.into_iter().eq(standard));

        let keys = || pairs.iter().map(|&(key, _)| key);
        assert!(Set::from_iter(keys()).into_iter().eq(BTreeSet::from_iter(keys())));

        let (mut arranged, mut sorted) = (pairs.clone(), pairs.clone());
        arranged.arrange_by_key(|&(key, _)| key);
        sorted.sort_by_key(|&(key, _)| key);
        assert_eq!(arranged, sorted);
    }
}
