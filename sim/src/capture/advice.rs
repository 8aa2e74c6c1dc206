//! What to change when a rule is broken.

use std::time::Duration;

use st7920_sim::{Rule, Violation};

/// Returns the remedy for the `worst` breach of a rule.
pub fn remedy(worst: &Violation) -> &'static str {
    match worst.rule {
        Rule::Busy if worst.need > Duration::from_millis(1) => {
            "Wait longer after Clear and Home: 4.6 ms suits every module."
        }
        Rule::Busy => {
            "Wait longer between bytes, or slow the clock. A real chip may lose an early byte, \
             which shifts or speckles the picture, as --lose-early-bytes shows."
        }
        Rule::SclkHigh | Rule::SclkLow if worst.measured >= Duration::from_nanos(200) => {
            "Slow the clock to 1.6 MHz or less. This speed needs a 5 V supply; if you have one, pass --5v."
        }
        Rule::SclkHigh | Rule::SclkLow => {
            "Slow the clock to 1.6 MHz or less (2.5 MHz at 5 V). If only a few pulses are short, look for ringing on SCLK."
        }
        Rule::SidSetup | Rule::SidHold => {
            "Change SID while SCLK is low, well before it rises: use SPI mode 0."
        }
        Rule::CsSetup => "Wait between raising CS and the first clock.",
        Rule::CsHold => "Keep CS high until the last clock is over: flush the SPI bus first.",
        Rule::Deselected => {
            "CS is active high: invert it if it is low during transfers. If another device shares \
             the bus, gate SCLK with CS or give the display its own pins."
        }
        Rule::ECycle => "Wait longer between pulses of E, also between the two nibbles of a byte.",
        Rule::EHigh => "Hold E high for longer.",
        Rule::ControlSetup | Rule::ControlHold => {
            "Change RS and R/W only while E is low, and wait before and after."
        }
        Rule::DataSetup => "Set the data lines earlier, before raising E.",
        Rule::DataHold => "Wait after lowering E before changing the data lines.",
        Rule::ResetPulse => "Hold RST low for longer, or look for noise on it.",
        Rule::InReset => {
            "Raise RST first: it is active low. If that signal is not the display's RST, ignore it with `--pins rst=`."
        }
        _ => "Give the chip the time that it needs.",
    }
}
