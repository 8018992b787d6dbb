//! A signature with every form of loan. A test also compiles this file alone, without its attributes.

#[crate::signature]
pub trait Ledger: Clone + Default {
    type Txn<'a>
    where
        Self: 'a;
    type Page<'a, 't>
    where
        Self: 'a,
        'a: 't;
    type View<'a>: Clone
    where
        Self: 'a;
    type Mark<'a>: Copy
    where
        Self: 'a;
    type Cursor<'a>: Walk<'a>
    where
        Self: 'a;

    fn push(&mut self, item: u8);
    fn plus(&self, item: u8) -> Self;
    fn rebuilt(self) -> Self;
    fn len(&self) -> usize;

    fn begin(&mut self, item: u8) -> Result<Self::Txn<'_>, u8>;
    fn and_push(txn: Self::Txn<'_>, item: u8) -> Self::Txn<'_>;
    fn remove(txn: &mut Self::Txn<'_>, index: usize) -> u8;
    #[mica(requires = item % 3 > 0)]
    fn commit(txn: Self::Txn<'_>, item: u8);
    fn into_last<'a>(txn: Self::Txn<'a>) -> Option<&'a mut u8>
    where
        Self: 'a;
    fn page<'a, 't>(txn: &'t mut Self::Txn<'a>) -> Self::Page<'a, 't>;
    fn write(page: &mut Self::Page<'_, '_>, item: u8);
    fn preview<'t>(txn: &'t Self::Txn<'_>) -> Self::View<'t>;

    fn split(&self, at: usize) -> (Self::View<'_>, Option<Self::View<'_>>);
    fn chunks(&self) -> Vec<Self::View<'_>>;
    fn lines(&self) -> impl Iterator<Item = Self::View<'_>>;
    fn longer<'a>(&'a self, other: &'a Self) -> Self::View<'a>;
    fn tail(view: Self::View<'_>) -> Self::View<'_>;
    fn narrow<'v>(view: &'v Self::View<'_>) -> Self::View<'v>;
    fn sum(view: &Self::View<'_>) -> u8;
    fn append(&mut self, view: &Self::View<'_>);
    fn count(&self, view: Option<&Self::View<'_>>) -> usize;
    fn to_ledger(view: &Self::View<'_>) -> Self;

    fn mark(&self) -> Option<Self::Mark<'_>>;
    fn read(mark: Self::Mark<'_>) -> u8;
    fn cursor(&mut self) -> Self::Cursor<'_>;
}

#[crate::signature]
pub trait Walk<'a>: Sized {
    fn step(&mut self) -> Option<&'a mut u8>;
    fn fork(&mut self) -> Self;
}
