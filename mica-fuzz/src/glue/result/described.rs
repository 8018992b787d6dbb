//! The adapter for a result that the model accepts, of a type whose inside Mica cannot see.
//!
//! An allocator's `Result<Block, Full>` holds numbers that later calls need. They are read from what it prints.

use std::any::type_name;
use std::fmt::{self, Debug};
use std::marker::PhantomData;

use super::adapter::{Inspect, Offset, ResultAdapter};
use crate::exec::{Call, Compare};
use crate::model::View;

/// A type that has `Debug`, as an adapter and as what it leaves.
pub struct Described<T>(pub T);

impl<T> ResultAdapter for Described<PhantomData<T>> {
    fn view(&self) -> View {
        View::Leaf { name: type_name::<T>(), numbers: true, texts: false, droppable: false }
    }
}

impl<T: Debug> Inspect<T> for Described<PhantomData<T>> {
    type Seen = Described<T>;
    fn inspect(&self, result: T, _: Offset, _: &mut Call<'_>) -> Described<T> {
        Described(result)
    }
}

impl<T: Debug> Debug for Described<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl<T: Debug> Compare for Described<T> {
    const NUMBERS: bool = true;

    /// There is only ever the candidate's result, and the `accept` function judges that.
    fn same(&self, _: &Self) -> bool {
        true
    }

    fn numbers(&self, found: &mut Vec<i128>) {
        found.extend(integers_in(&format!("{self:?}")));
    }
}

/// The words of `text` that are integers, in decimal or after `0x`.
fn integers_in(text: &str) -> impl Iterator<Item = i128> {
    let words = text.split(|character: char| !character.is_alphanumeric() && !"_-".contains(character));
    words.filter_map(|word| match word.strip_prefix("0x") {
        Some(digits) => i128::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_digit_in_a_name_is_no_number() {
        let found: Vec<_> = super::integers_in("Ok(Block4K { x_1: 16..48, at: 0x1f, by: -2 })").collect();
        assert_eq!(found, [16, 48, 31, -2]);
    }
}
