//! A capture may begin at any moment. Its first changes tell what state the chip was in.

use std::time::Duration;

use st7920_sim::{Builder, Bus, Event, Line, Operation, Ram, Registers, Simulator};

use crate::replay::{Change, Replay};

pub struct Start {
    /// The first changes, which are still to be played.
    pub head: Vec<Change>,
    bus: Bus,
    registers: Registers,
    display_assumed: bool,
}

impl Start {
    /// How many changes to examine: some hundreds of bytes on any bus.
    pub const LOOK_AHEAD: usize = 32_768;

    pub fn infer(bus: Bus, head: Vec<Change>) -> Self {
        let mut start = Self {
            head,
            bus,
            registers: Registers::default(),
            display_assumed: false,
        };
        start.registers.display = true;
        if bus == Bus::Parallel4 {
            start.find_nibble_phase();
        }
        let mut log = start.rehearse();
        if is_drawing(&log) {
            (start.registers.extended, start.registers.graphics) = (true, true);
            // The same bytes mean other things in the extended set.
            log = start.rehearse();
        }
        let switches_display =
            |event: &Event| matches!(event.operation, Operation::DisplayControl { .. });
        start.display_assumed = !log.iter().any(switches_display);
        start
    }

    /// Sets up a simulator in this state. The first known level of each pin is no edge.
    pub fn builder(&self) -> Builder {
        let builder = Simulator::builder(self.bus).running(self.registers);
        // CS and RST stay high until they are known, or the bytes before that would be lost.
        let counts = |change: &&Change| {
            change.time == self.head[0].time || !matches!(change.line, Line::Cs | Line::Rst)
        };
        self.head
            .iter()
            .filter(counts)
            .rfold(builder, |builder, change| {
                builder.start_level(change.line, change.high)
            })
    }

    pub fn remarks(&self) -> Vec<&'static str> {
        let mut remarks = Vec::new();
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

    fn rehearse(&self) -> Vec<Event> {
        let mut replay = Replay::new(self.builder().build(), self.bus);
        self.head.iter().for_each(|&change| replay.push(change));
        replay.settle();
        replay.sim.take_log()
    }

    /// Finds out whether a 4-bit bus is still in 8-bit mode, between bytes, or between nibbles.
    fn find_nibble_phase(&mut self) {
        let [first, second, third, ..] = strobes(&self.head)[..] else {
            return;
        };
        let first_is_alone = (second.time - first.time) / 2 > third.time - second.time;
        self.registers.eight_bit = match (first.instruction, second.instruction) {
            (Some(3), Some(2 | 3)) => true,
            (Some(2), Some(2)) => first_is_alone,
            _ => false,
        };
        if first_is_alone && !self.registers.eight_bit {
            // It is the second half of a byte that came before the capture.
            self.head.retain(|change| {
                change.line != Line::E || !change.high || change.time > first.time
            });
        }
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
    time: Duration,
    /// The nibble, if RS and R/W were low.
    instruction: Option<u8>,
}

fn strobes(changes: &[Change]) -> Vec<Strobe> {
    let mut high = Vec::new();
    let mut strobes = Vec::new();
    for change in changes {
        if change.line == Line::E && !change.high && high.contains(&Line::E) {
            let bits = Line::DATA[4..]
                .iter()
                .map(|line| u8::from(high.contains(line)));
            let nibble = bits.rfold(0, |nibble, bit| nibble << 1 | bit);
            let is_instruction = !high.contains(&Line::Rs) && !high.contains(&Line::Rw);
            strobes.push(Strobe {
                time: change.time,
                instruction: is_instruction.then_some(nibble),
            });
        }
        high.retain(|&line| line != change.line);
        high.extend(change.high.then_some(change.line));
    }
    strobes
}
