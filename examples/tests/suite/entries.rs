//! The entry API of `HashMap` against that of `BTreeMap`.

use std::collections::{BTreeMap, HashMap};

use mica_examples::entries::EntryMapExpr;

#[test]
fn the_entries_of_the_two_maps_agree() {
    let harness = mica_fuzz::harness!(EntryMapExpr, BTreeMap<u8, i32>, HashMap<u8, i32>);
    let stats = harness.max_size(200).seed(0).cases(500).run().unwrap();
    assert_eq!(stats.warnings(), [""; 0]);
    assert!(stats.methods().iter().any(|method| method.name() == "Entry::Full::remove_entry"), "{stats}");
}
