//! A capture may begin at any moment. Its first changes tell what state the chip was in.

use st7920_sim::{Builder, Bus, Event, Line, Operation, Ram, Registers, Simulator};

use crate::{
    audit::{Audit, Findings, Loss},
    replay::Replay,
    update::{Update, bit},
};

pub struct Start {
    /// The first updates, which are still to be played.
    pub head: Vec<Update>,
    bus: Bus,
    registers: Registers,
    display_assumed: bool,
    /// The updates of a first nibble that has no partner. `head` lacks its pulse of E.
    skipped: Vec<Update>,
    /// When the pulse of that nibble ended.
    skipped_fall_nanos: Option<u64>,
}

impl Start {
    /// How many updates to examine: some hundreds of bytes on any bus.
    pub const LOOK_AHEAD: usize = 32_768;

    pub fn infer(bus: Bus, head: Vec<Update>) -> Self {
        let mut start = Self {
            head,
            bus,
            registers: Registers::default(),
            display_assumed: false,
            skipped: Vec::new(),
            skipped_fall_nanos: None,
        };
        start.registers.display = true;
        if bus == Bus::Parallel4 {
            start = start.with_nibble_phase();
        }
        let mut log = start.rehearse().0.take_log();
        if is_drawing(&log) {
            (start.registers.extended, start.registers.graphics) = (true, true);
            // The same bytes mean other things in the extended set.
            log = start.rehearse().0.take_log();
        }
        let switches_display =
            |event: &Event| matches!(event.operation, Operation::DisplayControl { .. });
        start.display_assumed = !log.iter().any(switches_display);
        start
    }

    /// Sets up a simulator in this state. The first known level of each pin is no edge.
    pub fn builder(&self) -> Builder {
        let mut builder = Simulator::builder(self.bus).running(self.registers);
        for &line in self.bus.lines() {
            let first = self
                .head
                .iter()
                .find(|update| update.given & bit(line) != 0);
            // CS and RST stay high until they are known, or the bytes before that would be lost.
            if let Some(first) = first
                && (first.nanos == self.head[0].nanos || !matches!(line, Line::Cs | Line::Rst))
            {
                builder = builder.start_level(line, first.high & bit(line) != 0);
            }
        }
        builder
    }

    /// Returns the skipped nibble as a capture of its own, since it too may break a rule.
    pub fn skipped_nibble(&self) -> Self {
        Self {
            head: self.skipped.clone(),
            skipped: Vec::new(),
            skipped_fall_nanos: None,
            ..*self
        }
    }

    /// Begins a replay on `sim`. Its audit also times the low pulse of E after a skipped nibble,
    /// since a glitch there can make a good nibble look as if it had no partner.
    pub fn replay(&self, sim: &Simulator) -> Replay {
        let audit = Audit::new(self.bus, self.skipped_fall_nanos);
        Replay::new(sim, self.bus, audit)
    }

    /// Plays the head alone.
    pub fn play(&self, sim: &Simulator) -> Findings {
        let mut replay = self.replay(sim);
        self.head.iter().for_each(|&update| replay.push(update));
        replay.finish()
    }

    pub fn remarks(&self) -> Vec<&'static str> {
        let mut remarks = Vec::new();
        if !self.skipped.is_empty() {
            remarks.push("the first nibble has no partner; it is skipped");
        }
        if self.display_assumed {
            remarks.push(
                "the capture does not begin by switching the display on; it is taken to be on",
            );
        }
        if self.registers.graphics {
            remarks.push("the capture begins among GDRAM writes; graphics are taken to be on");
        }
        remarks
    }

    fn rehearse(&self) -> (Simulator, Findings) {
        let sim = self.builder().build();
        let findings = self.play(&sim);
        (sim, findings)
    }

    /// Finds out whether a 4-bit bus is still in 8-bit mode, between bytes, or between nibbles.
    fn with_nibble_phase(mut self) -> Self {
        let [first, second, third, ..] = strobes(&self.head)[..] else {
            return self;
        };
        let first_is_alone = (second.nanos - first.nanos) / 2 > third.nanos - second.nanos;
        self.registers.eight_bit = match (first.instruction, second.instruction) {
            (Some(3), Some(2 | 3)) => true,
            (Some(2), Some(2)) => first_is_alone,
            _ => false,
        };
        if self.registers.eight_bit {
            return self;
        }

        // The first nibble may be the second half of a byte that came before the capture.
        let skipping = self.skipping_nibble(first);
        let (likely, other) = match first_is_alone {
            true => (skipping, self),
            false => (self, skipping),
        };
        // The pauses mislead if a driver waits between nibbles. RS and R/W do not.
        match !likely.nibbles_pair_up() && other.nibbles_pair_up() {
            true => other,
            false => likely,
        }
    }

    /// Returns the same start without the pulse of E that ends at `first`.
    fn skipping_nibble(&self, first: Strobe) -> Self {
        let mut head = self.head.clone();
        let early = (head.iter_mut()).take_while(|update| update.nanos <= first.nanos);
        early.for_each(|update| update.high &= !bit(Line::E));
        // Its cycle lasts until E rises again.
        let next_rise = (self.head.iter())
            .position(|update| update.nanos > first.nanos && update.high & bit(Line::E) != 0);
        let skipped = self.head[..next_rise.map_or(0, |index| index + 1)].to_vec();
        Self {
            head,
            skipped,
            skipped_fall_nanos: Some(first.nanos),
            ..*self
        }
    }

    fn nibbles_pair_up(&self) -> bool {
        let (sim, findings) = self.rehearse();
        // Wrong pairs can form a function set for 8 bits, after which nothing is paired.
        !findings.losses.contains_key(&Loss::SplitByte) && !sim.registers().eight_bit
    }
}

/// Returns whether a GDRAM address, which looks like two DDRAM addresses, comes with its data
/// before any function set.
fn is_drawing(log: &[Event]) -> bool {
    let operations = log.iter().map(|event| event.operation);
    let operations: Vec<_> = operations
        .take_while(|operation| !matches!(operation, Operation::FunctionSet { .. }))
        .collect();
    operations.windows(3).any(|three| {
        use Operation::{Address, Write};
        matches!(
            three,
            [Address(Ram::Ddram, _), Address(Ram::Ddram, 0..16), Write(_)]
        )
    })
}

/// A fall of E on a 4-bit bus.
#[derive(Clone, Copy)]
struct Strobe {
    nanos: u64,
    /// The nibble, if RS and R/W were low.
    instruction: Option<u8>,
}

fn strobes(updates: &[Update]) -> Vec<Strobe> {
    let mut levels = Update::default();
    let mut strobes = Vec::new();
    // What changes in the same sample as E falls comes after it, in whatever order the file has.
    for instant in updates.chunk_by(|one, next| one.nanos == next.nanos) {
        let before = levels;
        for &update in instant {
            levels.merge(update);
        }
        let was_high = |line: Line| before.high & bit(line) != 0;
        if was_high(Line::E) && levels.high & bit(Line::E) == 0 {
            let bits = Line::DATA[4..].iter().map(|&line| u8::from(was_high(line)));
            let nibble = bits.rfold(0, |nibble, bit| nibble << 1 | bit);
            let is_instruction = !was_high(Line::Rs) && !was_high(Line::Rw);
            strobes.push(Strobe {
                nanos: levels.nanos,
                instruction: is_instruction.then_some(nibble),
            });
        }
    }
    strobes
}
