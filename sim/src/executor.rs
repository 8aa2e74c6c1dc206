//! Running futures in simulated time, and dropping them part-way.

use std::{
    future::poll_fn,
    pin::pin,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    task::{Context, Poll, Wake, Waker},
    time::Duration,
};

use crate::{Simulator, time::nanos};

/// # Async
///
/// The async [`Delay`](crate::Delay) and [`Spi`](crate::Spi) work under any executor. These
/// methods save a test from needing one.
impl Simulator {
    /// Runs `future` to its end.
    ///
    /// # Panics
    ///
    /// Panics, where it would otherwise hang, if the future waits without having been woken.
    pub fn block_on<F: Future>(&self, future: F) -> F::Output {
        run_while(future, || true).expect("the future waits for something outside the simulator")
    }

    /// Runs `future` until it ends, or drops it when `limit` of simulated time has passed.
    ///
    /// An async delay is cut at the deadline. A blocking delay runs to its end, and so does an SPI
    /// octet unless the bus [stops inside them](crate::Spi::stopping_inside_octets).
    ///
    /// ```
    /// use std::time::Duration;
    /// use embedded_hal_async::delay::DelayNs;
    /// use st7920_sim::{Bus, Simulator};
    ///
    /// let sim = Simulator::new(Bus::Serial);
    /// let limit = Duration::from_millis(10);
    /// assert_eq!(sim.timeout(limit, sim.delay().delay_ms(50)), None);
    /// assert_eq!(sim.now(), limit);
    /// ```
    pub fn timeout<F: Future>(&self, limit: Duration, future: F) -> Option<F::Output> {
        let deadline = self.board().now().saturating_add(nanos(limit));
        self.board().deadline = Some(deadline);
        let output = run_while(future, || self.board().now() < deadline);
        let mut board = self.board();
        board.deadline = None;
        if output.is_none() {
            board.wait_until(deadline);
        }
        output
    }

    /// Polls `future` at most `polls` times, and drops it if it has not ended.
    ///
    /// Counting `polls` up from 0 drops a future at each of its awaits in turn.
    pub fn poll_times<F: Future>(&self, polls: usize, future: F) -> Option<F::Output> {
        let mut left = 0..polls;
        run_while(future, || left.next().is_some())
    }
}

/// Polls `future` for as long as it wakes itself and `go_on` agrees.
fn run_while<F: Future>(future: F, mut go_on: impl FnMut() -> bool) -> Option<F::Output> {
    let woken = Arc::new(Woken(AtomicBool::new(true)));
    let waker = Waker::from(Arc::clone(&woken));
    let mut future = pin!(future);
    while woken.0.swap(false, Ordering::Relaxed) && go_on() {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(&waker)) {
            return Some(output);
        }
    }
    None
}

struct Woken(AtomicBool);

impl Wake for Woken {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Returns to the executor once, which gives it the chance to drop the future.
pub(crate) async fn pause() {
    let mut paused = false;
    poll_fn(|context| {
        if std::mem::replace(&mut paused, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
