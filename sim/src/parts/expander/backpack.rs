//! An expander on the board: from its pins to the module's lines.

use super::{
    device::Device,
    wiring::{ExpanderWiring, Wire},
};
use crate::{Line, board::Board, wiring::Lines};

#[derive(Debug)]
pub(super) struct Backpack {
    pub wiring: ExpanderWiring,
    pub device: Device,
    pub connected: bool,
    pub transactions: u64,
    /// The board's line that goes to the controller's E.
    enable: Lines,
}

impl Backpack {
    pub fn new(wiring: ExpanderWiring, enable: Lines) -> Self {
        Self {
            wiring,
            device: Device::powered_on(wiring.kind),
            connected: true,
            transactions: 0,
            enable,
        }
    }

    /// The pins move as power comes. That is no driver's doing, so it breaks no rule.
    pub fn power_on(&mut self, board: &mut Board) {
        self.device = Device::powered_on(self.wiring.kind);
        let sockets = board.sockets.iter();
        let before: Vec<_> = sockets
            .map(|socket| socket.module.engine.journal.violations.len())
            .collect();
        self.move_lines(board);
        for (socket, len) in board.sockets.iter_mut().zip(before) {
            socket.module.engine.journal.violations.truncate(len);
        }
    }

    /// Puts the expander's pins on the lines, all at once.
    pub fn move_lines(&self, board: &mut Board) {
        let drive = self.device.drive();
        let (high, weak) = (self.lines(drive.high), self.lines(drive.weak));
        let mut driven = self.lines(drive.high | drive.low);
        // E has no pull-up, so it stays where it is.
        let released = self.lines(u16::MAX).without(driven).without(self.enable);
        if released != Lines::NONE {
            board.float(released);
        }
        let mut wires = self.wiring.wires();
        if wires.any(|(pin, wire)| wire == Wire::Psb && drive.high & pin == 0) {
            driven = driven.without(self.enable);
        }
        // A weak pin is driven only while it rises.
        let steady = weak.without(weak.without(board.outputs.levels));
        board.set(driven.without(steady), high, true);
        board.outputs.driven = board.outputs.driven.without(weak);
    }

    /// Returns the pins that are high. An input with no line reads low.
    pub fn levels(&self, lines: Lines) -> u16 {
        let mut levels = self.device.drive().high;
        for (pin, wire) in self.wiring.wires() {
            if let Wire::Line(line) = wire {
                let high = lines.overlaps(self.line(line));
                levels = if high { levels | pin } else { levels & !pin };
            }
        }
        levels
    }

    pub fn backlight(&self) -> bool {
        let drive = self.device.drive();
        self.wiring.wires().any(|(pin, wire)| match wire {
            Wire::Backlight { active_high: true } => drive.high & pin != 0,
            Wire::Backlight { active_high: false } => drive.low & pin != 0,
            Wire::Line(_) | Wire::Psb => false,
        })
    }

    /// Returns the board's lines that `pins` are wired to.
    fn lines(&self, pins: u16) -> Lines {
        let wires = self.wiring.wires();
        wires.fold(Lines::NONE, |lines, (pin, wire)| match wire {
            Wire::Line(line) if pins & pin != 0 => lines.union(self.line(line)),
            _ => lines,
        })
    }

    fn line(&self, line: Line) -> Lines {
        if line == Line::E {
            self.enable
        } else {
            line.mask()
        }
    }
}
