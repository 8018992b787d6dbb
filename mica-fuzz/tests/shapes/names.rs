//! Names that could collide with those of the prelude, or with Mica's own.

#![allow(dead_code)]

struct Option;
struct Box;
struct Vec;
struct String;
struct Some;
struct None;
struct Ok;
struct Err;
trait Default {}
trait Clone {}
trait Iterator {}
trait Sized {}
mod core {}
type Result<T> = std::result::Result<T, u8>;

#[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
enum S {
    None,
    Some(u8),
}

#[mica_fuzz::signature(quiet(r#match))]
trait Names: std::marker::Sized {
    fn r#new(r#type: u8) -> Result<Self>;
    fn r#match(&self, r#in: std::option::Option<&str>, s: S) -> std::vec::Vec<u8>;
    #[mica(requires = r#fn > 0)]
    fn r#loop(&mut self, r#fn: u8) -> impl std::iter::Iterator<Item = u8>;
    fn self_(&self) -> u8;
    fn get_x(&self) -> u8;
    fn get_x_(&self) -> u8;
    fn _1(&self) -> u8;
    fn var(&self) -> u8;
    fn table(&self) -> u8;
    fn arbitrary(&self) -> u8;
    fn into(&self) -> u8;
    fn clone(&self) -> Self;
    fn drop(&mut self, call: u8, args: u8, left: u8) -> u8;
}

struct A<const BUGGY: bool>(u8);

impl<const BUGGY: bool> Names for A<BUGGY> {
    fn new(byte: u8) -> Result<Self> {
        byte.checked_add(1).map(Self).ok_or(byte)
    }
    fn r#match(&self, text: std::option::Option<&str>, s: S) -> std::vec::Vec<u8> {
        vec![self.0; usize::from(bug!(raw) && text.is_some() && s != S::None)]
    }
    fn r#loop(&mut self, count: u8) -> impl std::iter::Iterator<Item = u8> {
        u8::from(bug!(collected))..count
    }
    fn self_(&self) -> u8 {
        0
    }
    fn get_x(&self) -> u8 {
        1
    }
    fn get_x_(&self) -> u8 {
        2
    }
    fn _1(&self) -> u8 {
        3
    }
    fn var(&self) -> u8 {
        4
    }
    fn table(&self) -> u8 {
        5
    }
    fn arbitrary(&self) -> u8 {
        6
    }
    fn into(&self) -> u8 {
        self.0 ^ u8::from(bug!(into))
    }
    fn clone(&self) -> Self {
        Self(self.0 ^ u8::from(bug!(clone)))
    }
    fn drop(&mut self, call: u8, args: u8, left: u8) -> u8 {
        assert!(!bug!(panics));
        call ^ args ^ left
    }
}

prove! {
    mica_fuzz::harness!(NamesExpr, A<false>, A<true>) => { raw: 2, collected: 2, into: 2, clone: 3, panics: 2 }
}
