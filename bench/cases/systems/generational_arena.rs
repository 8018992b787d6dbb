//! generational-arena against a list that never reuses a place. In 0.2.6, `retain` passes over the slots at or after
//! the arena's length. The changelog of 0.2.7 has the fix.

pub mod mica {
    pub type Expr = ArenaExpr;
    #[derive(Clone)]
    pub struct Model(Vec<Option<i32>>);
    pub type Subject = generational_arena::Arena<i32>;

    #[mica_fuzz::signature]
    pub trait Arena: Clone {
        type Index: Copy;
        fn new() -> Self;
        fn insert(&mut self, value: i32) -> Self::Index;
        fn remove(&mut self, index: Self::Index) -> Option<i32>;
        fn get(&self, index: Self::Index) -> Option<&i32>;
        fn get_mut(&mut self, index: Self::Index) -> Option<&mut i32>;
        fn retain(&mut self, keep: impl Fn(&i32) -> bool);
        fn len(&self) -> usize;
    }

    impl Arena for Model {
        type Index = usize;
        fn new() -> Self {
            Self(Vec::new())
        }
        fn insert(&mut self, value: i32) -> usize {
            self.0.push(Some(value));
            self.0.len() - 1
        }
        fn remove(&mut self, index: usize) -> Option<i32> {
            self.0[index].take()
        }
        fn get(&self, index: usize) -> Option<&i32> {
            self.0[index].as_ref()
        }
        fn get_mut(&mut self, index: usize) -> Option<&mut i32> {
            self.0[index].as_mut()
        }
        fn retain(&mut self, keep: impl Fn(&i32) -> bool) {
            for place in &mut self.0 {
                *place = place.filter(&keep);
            }
        }
        fn len(&self) -> usize {
            self.0.iter().flatten().count()
        }
    }

    #[mica_fuzz::forward]
    impl Arena for Subject {
        type Index = generational_arena::Index;
        fn retain(&mut self, keep: impl Fn(&i32) -> bool) {
            self.retain(|_, value| keep(value));
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Arena, Model, Subject};

    fn run<S: Arena>() -> usize {
        let mut arena = S::new();
        let first = arena.insert(0);
        arena.insert(1);
        arena.remove(first);
        arena.retain(|_| false);
        arena.len()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 0);
}
