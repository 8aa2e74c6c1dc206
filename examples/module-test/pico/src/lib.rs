//! What the three programs share: RST, the LED, the timer and the log.

#![no_std]

use core::fmt::Debug;

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use module_test::{Board, PAGES, Report, is_connected, self_test};
use rp2040_hal::Timer;
use st7920_driver::interface::{Clock, ReadInterface};

pub struct Pico<R, L> {
    rst: R,
    led: L,
    timer: Timer,
    /// How long the LED is on, and then off. With `None` it stays on.
    blink_ms: Option<u32>,
}

/// What a bus waits on. A clock counts CPU time toward each wait, so a page keeps the pace it names.
pub fn clock(timer: Timer) -> Clock<impl FnMut() -> u32> {
    Clock::new(move || timer.get_counter_low(), 1_000_000)
}

impl<R: OutputPin, L: OutputPin> Pico<R, L> {
    pub fn new(rst: R, led: L, timer: Timer) -> Self {
        Self {
            rst,
            led,
            timer,
            blink_ms: None,
        }
    }

    /// Shows all pages for ever, on a bus that can read.
    pub fn test(mut self, mut bus: impl ReadInterface<Error: Debug>) -> ! {
        loop {
            let is_connected = is_connected(&mut bus, &mut self);
            self.blink_ms = (!is_connected).then_some(100);
            if !is_connected {
                self.log("No module answers");
            }
            for page in &PAGES {
                page.show(&mut bus, &mut self);
            }
            let report = self_test(&mut bus, &mut self);
            if let Report::Failed(..) = report {
                self.blink_ms.get_or_insert(1_000);
            }
            report.show(&mut bus, &mut self);
        }
    }
}

impl<R: OutputPin, L: OutputPin> Board for Pico<R, L> {
    fn rst(&mut self) -> &mut impl OutputPin {
        &mut self.rst
    }

    fn wait_ms(&mut self, ms: u32) {
        for passed_ms in (0..ms).step_by(10) {
            let is_on = self
                .blink_ms
                .is_none_or(|blink_ms| (passed_ms / blink_ms).is_multiple_of(2));
            // A pin of the Pico cannot fail.
            let _ = self.led.set_state(is_on.into());
            self.timer.delay_ms(10);
        }
    }

    fn now_ns(&mut self) -> u32 {
        self.timer.get_counter_low().wrapping_mul(1_000)
    }

    fn log(&mut self, text: &str) {
        defmt::info!("{=str}", text);
    }
}
