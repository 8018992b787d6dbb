//! `async` methods, on Mica's executor and on the user's.

use std::cell::Cell;
use std::future::Future;
use std::pin::Pin;
use std::task::Poll;

async fn yield_once() {
    let mut yielded = false;
    std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut yielded, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

#[mica_fuzz::signature]
trait Queue: Sized {
    async fn open() -> Option<Self>;
    async fn send(&mut self, text: &str);
    fn receive(&mut self) -> impl Future<Output = Option<String>>;
    fn count(&self) -> Pin<Box<dyn Future<Output = usize> + '_>>;
    async fn is_idle(&self) -> bool {
        self.count().await == 0
    }
}

thread_local! {
    static IN_RUNTIME: Cell<bool> = const { Cell::new(false) };
}

fn runtime<F: Future>(future: F) -> F::Output {
    IN_RUNTIME.set(true);
    let output = mica_fuzz::block_on(future);
    IN_RUNTIME.set(false);
    output
}

#[mica_fuzz::signature(block_on = runtime)]
trait Timer {
    async fn tick() -> bool;
}

struct Subject<const BUGGY: bool>(Vec<String>);

impl<const BUGGY: bool> Subject<BUGGY> {
    async fn open() -> Option<Self> {
        Some(Self(Vec::new()))
    }
    async fn send(&mut self, text: &str) {
        yield_once().await;
        self.0.insert(if bug!(order) { self.0.len() } else { 0 }, text.to_owned());
    }
    async fn receive(&mut self) -> Option<String> {
        self.0.pop()
    }
    fn count(&self) -> Pin<Box<dyn Future<Output = usize> + '_>> {
        Box::pin(async { self.0.len() + usize::from(bug!(boxed)) })
    }
    async fn tick() -> bool {
        !BUGGY || (IN_RUNTIME.get() && !bug!(tick))
    }
}

#[mica_fuzz::forward]
impl<const BUGGY: bool> Queue for Subject<BUGGY> {}
#[mica_fuzz::forward]
impl<const BUGGY: bool> Timer for Subject<BUGGY> {}

prove! {
    mica_fuzz::harness!(QueueExpr, Subject<false>, Subject<true>) => { order: 4, boxed: 2 }
    mica_fuzz::harness!(TimerExpr, Subject<false>, Subject<true>) => { tick: 1 }
}
