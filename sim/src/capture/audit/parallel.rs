//! Checks that each pulse of E is meant, and that nibbles pair up.

use st7920_sim::{Line, Simulator};

use super::{
    loss::{Findings, Loss},
    pulses::Pulses,
    sample::Sample,
};

const CONTROL: [Line; 2] = [Line::Rs, Line::Rw];
/// A first pulse of E that lasts this many nanoseconds is a pin that the MCU has yet to set up.
const FLOATING: u64 = 1_000_000;

#[derive(Default)]
pub struct Nibbles {
    /// When E last changed.
    edge_nanos: Option<u64>,
    /// The times for which E was low, and high.
    pulses: [Pulses; 2],
    /// RS and R/W at the first nibble of a byte that has not ended.
    first_nibble: Option<[bool; 2]>,
    bytes: u64,
    e_is_high: bool,
    has_strobed: bool,
}

impl Nibbles {
    pub fn new(edge_nanos: Option<u64>) -> Self {
        Self {
            edge_nanos,
            ..Self::default()
        }
    }

    pub fn follow(&mut self, sample: &Sample, sim: &Simulator, findings: &mut Findings) {
        let nanos = sample.nanos();
        if sample.changed(Line::E) {
            self.e_is_high = sample.is_high(Line::E);
            if let Some(start) = self.edge_nanos.replace(nanos) {
                self.pulses[usize::from(!self.e_is_high)].add(start, nanos - start);
            }
        } else if self.e_is_high
            && CONTROL.iter().any(|&line| sample.changed(line))
            && !self.is_floating(nanos)
        {
            // As a setup time this is 10 ns short, which any sample rate would excuse.
            findings.tally(Loss::ControlWhileE).add(nanos);
        }
        if sample.fell(Line::E) {
            self.strobe(sample, sim, findings);
        }
        if sample.changed(Line::Rst) {
            self.first_nibble = None;
        }
    }

    pub fn finish(self, findings: &mut Findings) {
        findings.ends_inside_byte = self.e_is_high || self.first_nibble.is_some();
        for (loss, pulses) in [Loss::LowGlitchOnE, Loss::HighGlitchOnE]
            .into_iter()
            .zip(self.pulses)
        {
            findings
                .losses
                .extend(pulses.glitches().map(|tally| (loss, tally)));
        }
    }

    fn is_floating(&self, nanos: u64) -> bool {
        !self.has_strobed && self.edge_nanos.is_none_or(|rose| nanos - rose >= FLOATING)
    }

    fn strobe(&mut self, sample: &Sample, sim: &Simulator, findings: &mut Findings) {
        let control = CONTROL.map(|line| sample.was_high(line));
        let bytes = sim.bytes();
        match self.first_nibble.take() {
            Some(first) if first != control => findings.tally(Loss::SplitByte).add(sample.nanos()),
            None if bytes == self.bytes && !sim.registers().eight_bit => {
                self.first_nibble = Some(control);
            }
            _ => {}
        }
        (self.bytes, self.has_strobed) = (bytes, true);
    }
}
