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

struct Subject<const FAULTY: bool>(Vec<String>);

impl<const FAULTY: bool> Subject<FAULTY> {
    async fn open() -> Option<Self> {
        Some(Self(Vec::new()))
    }
    async fn send(&mut self, text: &str) {
        yield_once().await;
        self.0.insert(if fault!(order) { self.0.len() } else { 0 }, text.to_owned());
    }
    async fn receive(&mut self) -> Option<String> {
        self.0.pop()
    }
    fn count(&self) -> Pin<Box<dyn Future<Output = usize> + '_>> {
        Box::pin(async { self.0.len() + usize::from(fault!(boxed)) })
    }
    async fn tick() -> bool {
        !FAULTY || (IN_RUNTIME.get() && !fault!(tick))
    }
}

#[mica_fuzz::forward]
impl<const FAULTY: bool> Queue for Subject<FAULTY> {}
#[mica_fuzz::forward]
impl<const FAULTY: bool> Timer for Subject<FAULTY> {}

prove! {
    mica_fuzz::harness!(QueueExpr, Subject<false>, Subject<true>) => { order: 4, boxed: 2 }
    mica_fuzz::harness!(TimerExpr, Subject<false>, Subject<true>) => { tick: 1 }
}
