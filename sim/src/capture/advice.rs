//! What to change when a rule is broken.

use std::time::Duration;

use st7920_sim::{Bus, Rule, Violation};

use crate::audit::Loss;

pub const ASK_FOR_RATE: &str = "Sampling could explain this, and the file gives no sample rate: \
                                pass the analyser's with --sample-rate.";

/// Returns the remedy for a `breach` of a rule.
pub fn remedy(breach: &Violation) -> &'static str {
    match breach.rule {
        Rule::Busy if breach.need > Duration::from_millis(1) => {
            "Wait longer after Clear and Home: 4.6 ms suits every module."
        }
        Rule::Busy => {
            "Wait longer between bytes, or slow the clock. A real chip may lose an early byte, \
             which shifts or speckles the picture, as --lose-early-bytes shows."
        }
        Rule::SclkHigh | Rule::SclkLow if breach.measured >= Duration::from_nanos(200) => {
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

/// Returns what to check after a `loss`.
pub fn check(loss: Loss) -> &'static str {
    match loss {
        Loss::CutByCs => {
            "Look for noise on CS and SCLK, and keep CS high until the last clock is over: flush the SPI bus first."
        }
        Loss::CutByReset => "Look for noise on RST, and for a reset of the MCU.",
        Loss::CutBySyncByte => {
            "Look for noise on SCLK and SID, and for a write that was cut short. A byte takes 16 clocks."
        }
        Loss::NoSyncByte => {
            "Look for noise on CS, RST and SID, and send a sync byte each time that CS rises."
        }
        Loss::LowGlitchOnE | Loss::HighGlitchOnE => {
            "Look for noise or ringing on E: the chip takes each fall for a write or a read."
        }
        Loss::ControlWhileE => "Change RS and R/W only while E is low, and look for noise on them.",
        Loss::SplitByte => {
            "A pulse of E is missing or extra, so the nibbles are out of sync. Look for noise on E, RS and R/W, and read both nibbles of the status."
        }
    }
}

/// Returns the likely reasons why a capture of a `bus` holds no byte.
pub fn no_bytes(bus: Bus) -> String {
    let of_this_bus = match bus {
        Bus::Serial => "CS is low during transfers (it is active high), or no sync byte is sent",
        _ => "R/W is high, so every pulse of E is a read",
    };
    format!(
        "no byte was found. The likely causes:
  A probe is loose, or a signal is on the wrong pin: name them with --pins.
  {of_this_bus}.
  The capture missed the traffic: start it before the MCU.
  The sample rate is too low: use 8 MHz or more."
    )
}
