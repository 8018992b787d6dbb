/// It claims to have exactly `claimed` items, which safe code may get wrong.
#[derive(Clone, Debug)]
struct LyingIterator<I> {
    items: I,
    claimed: usize,
}
impl<I> LyingIterator<I> {
    fn new(items: I, claimed: usize) -> Self {
        Self { items, claimed }
    }
}
impl<I: Iterator> Iterator for LyingIterator<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.claimed = self.claimed.saturating_sub(1);
        self.items.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.claimed, Some(self.claimed))
    }
}
impl<I: DoubleEndedIterator> DoubleEndedIterator for LyingIterator<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.claimed = self.claimed.saturating_sub(1);
        self.items.next_back()
    }
}
impl<I: Iterator> ExactSizeIterator for LyingIterator<I> {}
impl<I: std::iter::FusedIterator> std::iter::FusedIterator for LyingIterator<I> {}
