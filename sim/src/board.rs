//! The board around the module: who drives each line, and the passing of time.

use std::collections::VecDeque;

use crate::{
    Bus, Line, Rule, fault::Faults, pull_ups::PullUps, socket::Socket, time::Nanos, wiring::Lines,
};

pub(crate) struct Board {
    pub bus: Bus,
    pub now: Nanos,
    /// One for each controller.
    pub sockets: Vec<Socket>,
    pub outputs: Outputs,
    pub pull_ups: PullUps,
    pub costs: Costs,
    pub faults: Faults,
    /// When the running `Simulator::timeout` ends.
    pub deadline: Option<Nanos>,
    /// What an SPI peripheral has yet to do to the lines by itself, and when.
    pub spi_backlog: VecDeque<(Nanos, Line, bool)>,
}

/// What the MCU and the board's straps do to the lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outputs {
    /// The lines that are high or on their way there, whether driven or pulled up.
    pub levels: Lines,
    /// The lines that the MCU drives.
    pub driven: Lines,
    /// The lines that the MCU cannot move.
    pub tied: Lines,
}

/// The time that a call into the HAL takes before it acts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Costs {
    pub pin: Nanos,
    pub spi_call: Nanos,
}

impl Board {
    #[inline]
    pub fn now(&self) -> Nanos {
        self.now
    }

    #[inline]
    pub fn wait(&mut self, time: Nanos) {
        self.wait_until(self.now().saturating_add(time));
    }

    /// Does nothing if `moment` has passed.
    #[inline]
    pub fn wait_until(&mut self, moment: Nanos) {
        while let Some(&(time, line, high)) = self.spi_backlog.front()
            && time <= moment
        {
            self.spi_backlog.pop_front();
            self.set_clocks(time);
            self.drive(line, high);
        }
        while let Some(risen) = self.pull_ups.next_rise(moment) {
            self.set_clocks(risen);
            self.update_inputs();
            self.record();
        }
        self.set_clocks(moment.max(self.now()));
    }

    #[inline]
    fn set_clocks(&mut self, now: Nanos) {
        self.now = now;
        for socket in &mut self.sockets {
            socket.set_clock(now);
        }
    }

    #[inline]
    pub fn drive(&mut self, line: Line, high: bool) {
        self.set(line.mask(), Lines::every(high), true);
    }

    /// Leaves `lines` to the pull-ups.
    pub fn float(&mut self, lines: Lines) {
        self.set(lines, Lines::ALL, false);
    }

    #[inline]
    pub fn set(&mut self, lines: Lines, levels: Lines, driven: bool) {
        let (old, lines) = (self.outputs, lines.without(self.outputs.tied));
        let new = Outputs {
            levels: old.levels.with(lines, levels),
            driven: old.driven.with(lines, Lines::every(driven)),
            tied: old.tied,
        };
        if self.pull_ups.are_slow() || old.levels.union(new.levels).has(Line::Rw) {
            return self.set_shared(new);
        }
        // Only the MCU moves the lines. Tests spend most of their time here.
        self.outputs = new;
        if new.levels != old.levels {
            for socket in &mut self.sockets {
                socket.set_inputs(new.levels);
                socket.record(new.levels);
            }
        }
    }

    /// Changes the outputs while the pull-ups or a read may move lines too.
    fn set_shared(&mut self, new: Outputs) {
        let (contended, read_low) = (self.is_contended(), self.read_low());
        let released = new.levels.without(self.outputs.levels).without(new.driven);
        self.pull_ups.release(released, self.now());
        self.pull_ups.overrule(new.driven);
        self.outputs = new;
        self.update_inputs();
        self.follow_read(read_low);
        self.record();

        if !contended && self.is_contended() {
            for socket in self.sockets.iter_mut().filter(|s| s.module.drives_data()) {
                socket.module.engine.journal.breach(Rule::Contention);
            }
        }
    }

    /// Hands the data lines between the chip and the pull-ups, as a read begins or ends.
    fn follow_read(&mut self, was_low: Lines) {
        if !self.pull_ups.are_slow() {
            return;
        }
        if self.readers() > 0 {
            self.pull_ups.begin_read();
        } else {
            let free = was_low.without(self.outputs.driven);
            self.pull_ups
                .end_read(free.without(self.outputs.tied), self.now());
        }
        self.update_inputs();
    }

    fn update_inputs(&mut self) {
        let rising = self.pull_ups.rising();
        for socket in &mut self.sockets {
            if rising.data() != 0 {
                socket.module.unsettle_data();
            }
            socket.set_inputs(self.outputs.levels.without(rising));
        }
    }

    fn record(&mut self) {
        let levels = self.levels();
        self.sockets
            .iter_mut()
            .for_each(|socket| socket.record(levels));
    }

    /// Returns the levels that a probe would see. Where two sides drive a line, low wins.
    pub fn levels(&self) -> Lines {
        let inputs = self.outputs.levels.without(self.pull_ups.rising());
        inputs.without(self.read_low())
    }

    /// Returns the levels for an MCU that reads data lines, which it must not do too soon.
    pub fn sample(&mut self) -> Lines {
        self.sockets.iter_mut().for_each(|s| s.module.check_read());
        self.levels()
    }

    /// Returns the data lines that a controller holds low while it is read.
    fn read_low(&self) -> Lines {
        let low = self.sockets.iter().map(|socket| socket.module.held_low());
        low.fold(Lines::NONE, Lines::union)
    }

    /// Returns how many controllers are being read.
    fn readers(&self) -> usize {
        self.sockets
            .iter()
            .filter(|s| s.module.drives_data())
            .count()
    }

    fn is_contended(&self) -> bool {
        let mcu_drives = self.outputs.driven.without(self.outputs.tied).data() != 0;
        self.readers() + usize::from(mcu_drives) > 1
    }
}
