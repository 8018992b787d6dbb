//! thunderdome's arena against a map from slots to values. In 0.5.0, a slot in the middle of the free list stays on
//! it when `insert_at_slot` fills it. The changelog of 0.5.1 has the fix.

pub mod mica {
    use std::collections::BTreeMap;

    pub type Expr = SlotsExpr;
    pub type Model = BTreeMap<u32, i32>;
    pub type Subject = thunderdome::Arena<i32>;

    #[mica_fuzz::signature]
    pub trait Slots: Clone + Default {
        #[mica(accept = takes_a_free_slot)]
        fn insert(&mut self, value: i32) -> u32;
        fn insert_at_slot(&mut self, #[mica(range = 0..10_000)] slot: u32, value: i32) -> Option<i32>;
        fn get_by_slot(&self, slot: u32) -> Option<&i32>;
        fn remove_by_slot(&mut self, slot: u32) -> Option<i32>;
        fn retain(&mut self, keep: impl Fn(&i32) -> bool);
        fn clear(&mut self);
        fn len(&self) -> usize;
    }

    fn takes_a_free_slot(model: &mut Model, value: i32, slot: &u32) -> bool {
        model.insert(*slot, value).is_none()
    }

    #[mica_fuzz::forward]
    impl Slots for Model {
        fn insert(&mut self, value: i32) -> u32 {
            let slot = self.last_key_value().map_or(0, |(last, _)| last + 1);
            self.insert(slot, value);
            slot
        }
        fn insert_at_slot(&mut self, slot: u32, value: i32) -> Option<i32> {
            self.insert(slot, value)
        }
        fn get_by_slot(&self, slot: u32) -> Option<&i32> {
            self.get(&slot)
        }
        fn remove_by_slot(&mut self, slot: u32) -> Option<i32> {
            self.remove(&slot)
        }
        fn retain(&mut self, keep: impl Fn(&i32) -> bool) {
            self.retain(|_, value| keep(value));
        }
    }

    #[mica_fuzz::forward]
    impl Slots for Subject {
        fn insert(&mut self, value: i32) -> u32 {
            self.insert(value).slot()
        }
        fn insert_at_slot(&mut self, slot: u32, value: i32) -> Option<i32> {
            self.insert_at_slot(slot, value).1
        }
        fn get_by_slot(&self, slot: u32) -> Option<&i32> {
            Some(self.get_by_slot(slot)?.1)
        }
        fn remove_by_slot(&mut self, slot: u32) -> Option<i32> {
            Some(self.remove_by_slot(slot)?.1)
        }
        fn retain(&mut self, keep: impl Fn(&i32) -> bool) {
            self.retain(|_, value| keep(value));
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Slots, Subject};

    fn run<S: Slots>() -> usize {
        let mut arena = S::default();
        arena.insert_at_slot(2, 0);
        arena.insert_at_slot(0, 0);
        arena.insert(0);
        arena.insert(0);
        arena.len()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 4);
}
