//! The serial port: from edges of CS, SCLK and SID to bytes.

use super::engine::Engine;
use crate::{Line, Oddity, Rule, noise::Noise, time::Nanos, wiring::Lines};

#[derive(Default)]
pub(super) struct SerialPort {
    frame: Frame,
    /// How many ones have come in a row.
    ones: u8,
    /// Clocks since CS fell.
    stray_clocks: u64,
    cs_rose: Option<Nanos>,
    sclk_rose: Option<Nanos>,
    sclk_fell: Option<Nanos>,
    sid_changed: Option<Nanos>,
}

/// Where in a transfer the next bit belongs.
#[derive(Clone, Copy, Default)]
enum Frame {
    /// Nowhere, until five ones have come.
    #[default]
    Closed,
    /// In the `RW RS 0` that ends the sync byte.
    Sync(Bits),
    /// In the `hhhh 0000 llll 0000` of a byte.
    Byte { data: bool, bits: Bits },
}

#[derive(Clone, Copy, Default)]
struct Bits {
    value: u16,
    count: u8,
}

impl Bits {
    fn push(&mut self, bit: bool) -> u8 {
        self.value = self.value << 1 | u16::from(bit);
        self.count += 1;
        self.count
    }
}

impl SerialPort {
    pub fn close(&mut self) {
        (self.frame, self.ones) = (Frame::Closed, 0);
    }

    /// Leaves a transfer open, and perhaps cut between the two octets of a byte.
    pub fn scramble(&mut self, noise: &mut Noise) {
        let half = Bits {
            value: noise.word() & 0xF0,
            count: 8,
        };
        let bits = if noise.flag() { half } else { Bits::default() };
        (self.frame, self.ones) = (
            Frame::Byte {
                data: noise.flag(),
                bits,
            },
            0,
        );
    }

    /// Follows a change of pins. Returns RS and the byte, if one has just ended.
    #[inline]
    pub fn follow(
        &mut self,
        changed: Lines,
        levels: Lines,
        engine: &mut Engine,
    ) -> Option<(bool, u8)> {
        let (journal, times) = (&mut engine.journal, &engine.chip.pins);
        let now = Some(journal.now);
        if changed.has(Line::Sid) {
            journal.require(Rule::SidHold, self.sclk_rose, times.sid_hold);
            self.sid_changed = now;
        }
        if changed.has(Line::Cs) {
            if levels.has(Line::Cs) {
                (self.cs_rose, self.stray_clocks) = (now, 0);
            } else {
                journal.require(Rule::CsHold, self.sclk_rose, times.cs_hold);
                if self.is_inside_byte() {
                    journal.note(Oddity::CutByte);
                }
                self.close();
            }
        }
        if !changed.has(Line::Sclk) {
            return None;
        }
        if !levels.has(Line::Sclk) {
            journal.require(
                Rule::SclkHigh,
                self.sclk_rose.filter(|_| levels.has(Line::Cs)),
                times.sclk_phase,
            );
            self.sclk_fell = now;
            return None;
        }
        if !levels.has(Line::Cs) {
            // A lone edge is only a driver setting its idle level.
            self.stray_clocks += 1;
            if self.stray_clocks == 8 {
                journal.breach(Rule::Deselected);
            }
            return None;
        }
        journal.require(Rule::SclkLow, self.sclk_fell, times.sclk_phase);
        journal.require(Rule::SidSetup, self.sid_changed, times.sid_setup);
        journal.require(Rule::CsSetup, self.cs_rose, times.cs_setup);
        self.sclk_rose = now;

        let (data, octets) = self.shift_in(levels.has(Line::Sid))?;
        if octets & 0x0F0F != 0 {
            journal.note(Oddity::Padding);
        }
        let [high, low] = octets.to_be_bytes();
        Some((data, high & 0xF0 | low >> 4))
    }

    fn is_inside_byte(&self) -> bool {
        match self.frame {
            // A lone edge is only a driver setting its idle level.
            Frame::Closed => self.ones > 1,
            Frame::Sync(_) => true,
            Frame::Byte { bits, .. } => bits.count > 0,
        }
    }

    /// Takes a bit. Returns RS and both octets of a byte, if that was its last.
    fn shift_in(&mut self, bit: bool) -> Option<(bool, u16)> {
        self.ones = if bit { self.ones.saturating_add(1) } else { 0 };
        match &mut self.frame {
            _ if self.ones >= 5 => self.frame = Frame::Sync(Bits::default()),
            Frame::Closed => {}
            Frame::Sync(bits) => {
                if bits.push(bit) == 3 {
                    let data = bits.value & 0b010 != 0;
                    self.frame = Frame::Byte {
                        data,
                        bits: Bits::default(),
                    };
                }
            }
            Frame::Byte { data, bits } => {
                if bits.push(bit) == 16 {
                    return Some((*data, std::mem::take(bits).value));
                }
            }
        }
        None
    }
}
