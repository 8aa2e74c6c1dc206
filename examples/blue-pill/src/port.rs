//! PB8 to PB15 as data lines that switch direction.

use st7920_driver::interface::Switched;
use stm32f1xx_hal::gpio::{Cr, Dynamic, Pin, gpiob};

type PB<const N: u8> = Pin<'B', N, Dynamic>;
type Pins = (PB<8>, PB<9>, PB<10>, PB<11>, PB<12>, PB<13>, PB<14>, PB<15>);

/// The pins, and the register that sets their direction.
pub type Port = Switched<Pins, Cr<'B', true>>;

pub fn new(mut b: gpiob::Parts) -> Port {
    let pins = (
        b.pb8.into_dynamic(&mut b.crh),
        b.pb9.into_dynamic(&mut b.crh),
        b.pb10.into_dynamic(&mut b.crh),
        b.pb11.into_dynamic(&mut b.crh),
        b.pb12.into_dynamic(&mut b.crh),
        b.pb13.into_dynamic(&mut b.crh),
        b.pb14.into_dynamic(&mut b.crh),
        b.pb15.into_dynamic(&mut b.crh),
    );
    Switched::new(pins, b.crh, |pins, crh, output| {
        // Each pin has a type of its own, so a loop will not do.
        macro_rules! each_pin {
            ($($index:tt)*) => {$(
                if output {
                    pins.$index.make_push_pull_output(crh);
                } else {
                    // An input takes 5 V only with its pull resistors off.
                    pins.$index.make_floating_input(crh);
                }
            )*};
        }
        each_pin!(0 1 2 3 4 5 6 7);
    })
}
