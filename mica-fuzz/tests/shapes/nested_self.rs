//! `Self` inside other types, in both directions.

type Result<T> = std::result::Result<T, String>;

#[mica_fuzz::signature(quiet(refuse))]
trait Rope: Sized {
    fn parse(text: &str) -> Result<Self>;
    fn uncons(self) -> Option<(Self, char)>;
    fn split(&self, at: usize) -> std::result::Result<(Self, Self), usize>;
    fn letters(&self) -> Vec<Self>;
    fn suffixes(&self) -> impl DoubleEndedIterator<Item = Self>;
    fn boxed(self: Box<Self>) -> Box<Self>;
    fn refuse(self) -> std::result::Result<u8, Self>;
    fn steal(&mut self, other: &mut Self);
    fn join(parts: Vec<Self>, between: Option<&Self>) -> Self;
    fn longest(parts: &[&Self]) -> usize;
    fn chain(parts: impl IntoIterator<Item = Self>, ends: (Self, &Self)) -> Self;
    fn concat(&self, other: &Self) -> Self;
    fn text(&self) -> &str;
}

/// It is neither `Clone`, `Debug` nor `Send`.
struct Subject<const BUGGY: bool>(String, std::marker::PhantomData<*const ()>);

impl<const BUGGY: bool> Subject<BUGGY> {
    fn of(text: &str, spoilt: bool) -> Self {
        Self(text.to_owned() + if spoilt { "!" } else { "" }, std::marker::PhantomData)
    }
}

impl<const BUGGY: bool> Rope for Subject<BUGGY> {
    fn parse(text: &str) -> Result<Self> {
        if text.contains(' ') && !bug!(accepts) { Err(text.into()) } else { Ok(Self::of(text, false)) }
    }
    fn uncons(mut self) -> Option<(Self, char)> {
        let last = self.0.pop()?;
        Some((Self::of(&self.0, bug!(rest)), if bug!(letter) { '!' } else { last }))
    }
    fn split(&self, at: usize) -> std::result::Result<(Self, Self), usize> {
        let (front, back) = self.0.split_at_checked(at).ok_or(self.0.len())?;
        Ok((Self::of(front, false), Self::of(back, bug!(second_half))))
    }
    fn letters(&self) -> Vec<Self> {
        let spoilt = |at: usize| (bug!(second_item) && at == 1) || (bug!(last_item) && at > 4);
        self.0.chars().enumerate().map(|(at, letter)| Self::of(&letter.to_string(), spoilt(at))).collect()
    }
    fn suffixes(&self) -> impl DoubleEndedIterator<Item = Self> {
        self.0
            .char_indices()
            .rev()
            .take(8)
            .map(|(at, _)| Self::of(&self.0[at..], bug!(iterated)))
            .collect::<Vec<_>>()
            .into_iter()
    }
    fn boxed(self: Box<Self>) -> Box<Self> {
        Box::new(Self::of(&self.0, bug!(boxed)))
    }
    fn refuse(self) -> std::result::Result<u8, Self> {
        self.0.parse().map_err(|_| Self::of(&self.0, bug!(in_error)))
    }
    fn steal(&mut self, other: &mut Self) {
        self.0 += &other.0;
        other.0.retain(|_| bug!(second_operand));
    }
    fn join(parts: Vec<Self>, between: Option<&Self>) -> Self {
        let between = between.filter(|_| !bug!(optional_operand)).map_or("", Self::text);
        Self::of(&parts.iter().map(Self::text).collect::<Vec<_>>().join(between), false)
    }
    fn longest(parts: &[&Self]) -> usize {
        parts.iter().skip(bug!(slice).into()).map(|part| part.0.len()).max().unwrap_or(0)
    }
    fn chain(parts: impl IntoIterator<Item = Self>, (first, last): (Self, &Self)) -> Self {
        Self::of(&(parts.into_iter().fold(first.0, |text, part| text + &part.0) + &last.0), bug!(tuple))
    }
    fn concat(&self, other: &Self) -> Self {
        Self::of(&(self.0.clone() + &other.0), bug!(aliased) && std::ptr::eq(self, other))
    }
    fn text(&self) -> &str {
        &self.0
    }
}

prove! {
    mica_fuzz::harness!(RopeExpr, Subject<false>, Subject<true>) => {
        accepts: 1, rest: 3, letter: 2, second_half: 3, second_item: 3, last_item: 3, iterated: 3, boxed: 3, in_error: 3,
        second_operand: 4, optional_operand: 5, slice: 2, tuple: 4, aliased: 3
    }
}
