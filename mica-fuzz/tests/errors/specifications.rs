struct Model;

fn takes_key_by_reference(_: &mut Model, _: &u8, _: &Option<u8>) -> bool {
    true
}

fn lacks_the_key(_: &mut Model, _: &Option<u8>) -> bool {
    true
}

fn returns_nothing(_: &mut Model, _: u8, _: &Option<u8>) {}

fn takes_another_result(_: &mut Model, _: u8, _: &u8) -> bool {
    true
}

#[mica_fuzz::signature]
trait WrongFunctions: Default {
    #[mica(accept = takes_key_by_reference)]
    fn first(&self, key: u8) -> Option<u8>;
    #[mica(accept = lacks_the_key)]
    fn second(&self, key: u8) -> Option<u8>;
    #[mica(accept = returns_nothing)]
    fn third(&self, key: u8) -> Option<u8>;
    #[mica(accept = takes_another_result)]
    fn fourth(&self, key: u8) -> Option<u8>;
    #[mica(ensures = result + 1)]
    fn no_condition(&self) -> u8;
}

#[mica_fuzz::signature]
trait WrongMethods: Default {
    #[mica(accept = lacks_the_key)]
    fn no_model() -> Option<u8>;
    #[mica(accept = lacks_the_key)]
    fn abstract_result(&self) -> Option<Self>;
    #[mica(accept = lacks_the_key)]
    fn abstract_argument(&self, other: &Self) -> Option<u8>;
    #[mica(accept = lacks_the_key, unordered)]
    fn two_oracles(&self) -> Vec<u8>;
    #[mica(ensures = self.len() == result)]
    fn used_up(self) -> usize;
    #[mica(ensures = self.len() == 0)]
    fn constructor() -> Self;
    #[mica(ensures = old(result) == 0)]
    fn too_early(&self) -> usize;
    fn len(&self) -> usize;
}

fn main() {}
