use std::collections::hash_map::Entry;

#[mica_fuzz::signature]
trait Arguments: Sized {
    type Iter: Iterator<Item = u8>;
    fn pointer(data: *const u8);
    fn nested_mut(out: Option<&mut u8>);
    fn forever(data: &'static [u8]);
    fn nested_pointer(callback: Option<fn()>);
    fn nested_closure(callback: Option<impl Fn()>);
    fn closure_over_self(callback: impl Fn(&Self));
    fn closure_that_lends(callback: impl Fn(&str) -> &str);
    fn wrapped_self(other: std::cell::Cell<Self>);
    fn wrapped_reference(text: std::cell::Cell<&str>);
    fn kept_iterator(iter: Self::Iter);
    fn bounded(hasher: impl std::hash::Hasher);
}

#[mica_fuzz::signature]
trait Results: Sized {
    type Entry<T>;
    fn pointer() -> *const u8;
    fn never() -> !;
    fn entry(&mut self) -> Self::Entry<u8>;
    fn opaque() -> impl Sized;
    fn any(&self) -> &dyn std::any::Any;
    fn inside() -> std::ops::ControlFlow<u8, Self>;
}

macro_rules! methods {
    () => {};
}

#[mica_fuzz::signature]
trait Hidden {
    methods!();
}

#[mica_fuzz::signature]
#[rustfmt::skip]
trait Crowded {
    type A; type B; type C; type D; type E; type F; type G; type H; type I; type J; type K;
    type L;
}

#[mica_fuzz::signature]
trait ConcreteEntry {
    fn new() -> Self;
    fn entry(&mut self, key: u8) -> Entry<'_, u8, u8>;
}

#[mica_fuzz::signature]
trait Shared: Sized {
    fn new() -> std::rc::Rc<Self>;
    fn plain() -> Self;
    fn change(&mut self);
}

fn main() {}
