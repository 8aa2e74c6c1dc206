//! The handle through which a test inspects the module and tampers with it.

use std::{
    cell::{RefCell, RefMut},
    fmt, mem,
    rc::Rc,
    time::Duration,
};

use crate::{
    Event, Failure, Glass, Note, Ram, Registers, Violation, board::Board, module::Engine,
    socket::Socket, time::nanos,
};

/// A simulated module, with the board around it and a clock.
///
/// This is a handle: its clones, and the parts that it hands out, share one module. They stay on
/// one thread. The [crate's documentation](crate) has an example.
#[derive(Clone)]
pub struct Simulator {
    board: Rc<RefCell<Board>>,
    /// Which of the board's controllers this handle stands for.
    pub(crate) index: usize,
    pub(crate) watcher: Rc<RefCell<Option<Watcher>>>,
}

type Watcher = Rc<RefCell<dyn FnMut(&Glass)>>;

impl Simulator {
    /// Returns a handle for each of the board's controllers.
    pub(crate) fn handles<const N: usize>(board: Board) -> [Self; N] {
        let board = Rc::new(RefCell::new(board));
        std::array::from_fn(|index| Self {
            board: Rc::clone(&board),
            index,
            watcher: Rc::default(),
        })
    }

    #[inline]
    pub(crate) fn board(&self) -> RefMut<'_, Board> {
        self.board.borrow_mut()
    }

    pub(crate) fn socket(&self) -> RefMut<'_, Socket> {
        RefMut::map(self.board(), |board| &mut board.sockets[self.index])
    }

    fn engine(&self) -> RefMut<'_, Engine> {
        RefMut::map(self.socket(), |socket| &mut socket.module.engine)
    }

    /// Runs one fallible operation of a part. Returns `None` if it is the one that fails.
    pub(crate) fn operate<T>(&self, operation: impl FnOnce(&mut Board) -> T) -> Option<T> {
        let failure = self.board().faults.next_operation();
        if failure == Some(Failure::Before) {
            return None;
        }
        let result = self.act(operation);
        failure.is_none().then_some(result)
    }

    /// Moves lines, and calls the watcher if that wrote a byte.
    pub(crate) fn act<T>(&self, action: impl FnOnce(&mut Board) -> T) -> T {
        let bytes = |board: &Board| board.sockets[self.index].module.engine.bytes_written;
        let mut board = self.board();
        let before = bytes(&board);
        let result = action(&mut board);
        if bytes(&board) != before {
            // The watcher may use the simulator, so nothing stays borrowed.
            drop(board);
            let watcher = self.watcher.borrow().clone();
            if let Some(watcher) = watcher {
                watcher.borrow_mut()(&self.glass());
            }
        }
        result
    }
}

/// # Results
impl Simulator {
    /// Returns the simulated time since power-on.
    pub fn now(&self) -> Duration {
        self.engine().journal.time()
    }

    /// Lets `time` pass.
    pub fn advance(&self, time: Duration) {
        self.board().wait(nanos(time));
    }

    /// Returns how many instructions and bytes of data have been written to the controller.
    pub fn bytes(&self) -> u64 {
        self.engine().bytes_written
    }

    /// Returns what the module shows, with a blinking cursor in its plain phase.
    pub fn glass(&self) -> Glass {
        self.socket().render(false)
    }

    /// Returns what the module shows, with a blinking cursor in its inverted phase.
    pub fn glass_blinking(&self) -> Glass {
        self.socket().render(true)
    }

    /// Returns the panel's rows of text as DDRAM holds them, before any shift or scroll. A driver
    /// that flips pages scrolls, so use [`text_in_view`](Self::text_in_view) for that.
    ///
    /// A user-defined glyph reads as `〓`, and a code that the ROM lacks as `�`.
    pub fn text(&self) -> Vec<String> {
        self.text_from(0, 0)
    }

    /// Like [`text`](Self::text), after the shift and the scroll. A row that is scrolled part of
    /// the way out of the top still counts.
    pub fn text_in_view(&self) -> Vec<String> {
        let Registers { scroll, shift, .. } = self.registers();
        self.text_from(scroll, shift)
    }

    fn text_from(&self, scroll: u8, shift: u8) -> Vec<String> {
        let socket = self.socket();
        let controller = &socket.module.engine.controller;
        controller.text(socket.panel, socket.rom, scroll, shift)
    }

    /// Returns the controller's settings.
    pub fn registers(&self) -> Registers {
        self.engine().controller.registers
    }

    /// Returns the words of a RAM, row after row, 16 to a row.
    pub fn ram(&self, ram: Ram) -> Vec<u16> {
        self.engine().controller.memory.words(ram).to_vec()
    }

    /// Returns the rules broken so far, oldest first. The first 100,000 are kept.
    pub fn violations(&self) -> Vec<Violation> {
        self.engine().journal.violations.clone()
    }

    /// Returns the [violations](Self::violations) and forgets them, which makes room for more.
    pub fn take_violations(&self) -> Vec<Violation> {
        mem::take(&mut self.engine().journal.violations)
    }

    /// Returns what was doubtful but broke no rule, oldest first. The first 100,000 are kept.
    pub fn notes(&self) -> Vec<Note> {
        self.engine().journal.notes.clone()
    }

    /// Returns the [notes](Self::notes) and forgets them, which makes room for more.
    pub fn take_notes(&self) -> Vec<Note> {
        mem::take(&mut self.engine().journal.notes)
    }

    /// Returns the bytes written, and those read from RAM, since the last call. The latest 100,000
    /// are kept.
    pub fn take_log(&self) -> Vec<Event> {
        self.engine().journal.events.drain(..).collect()
    }
}

/// # Faults
impl Simulator {
    /// Lets `operations` more succeed, and makes the next one return an error.
    ///
    /// An operation is a pin write or read, a call of the port, or one octet on the SPI or I2C bus.
    ///
    /// ```
    /// use embedded_hal::digital::OutputPin;
    /// use st7920_sim::{Bus, Failure, Line, Simulator};
    ///
    /// let sim = Simulator::new(Bus::Serial);
    /// let mut sid = sim.pin(Line::Sid);
    /// sim.fail_after(1, Failure::Before);
    /// assert!(sid.set_high().is_ok());
    /// assert!(sid.set_low().is_err());
    /// assert!(sid.set_low().is_ok());
    /// ```
    pub fn fail_after(&self, operations: u64, failure: Failure) {
        self.board().faults.planned = Some((operations, failure));
    }

    /// Calls off the planned failure. Returns whether there was one that had not yet struck.
    pub fn cancel_failure(&self) -> bool {
        self.board().faults.planned.take().is_some()
    }

    /// Returns how many fallible operations there have been, failed ones included.
    pub fn operations(&self) -> u64 {
        self.board().faults.operations
    }

    /// Makes the busy flag read high, as with a missing module, or frees it.
    pub fn hold_busy(&self, stuck: bool) {
        self.engine().busy_stuck = stuck;
    }

    /// Does the worst that electrical noise can, in no time.
    ///
    /// All RAM and every register become random, and the bus may be left inside a byte, a word or
    /// a GDRAM address. Only reverse video is spared, since no driver can know that toggle.
    pub fn scramble(&self, seed: u64) {
        self.socket().module.scramble(seed);
    }

    /// Takes the power from the module and gives it back, in no time, while the MCU runs on.
    ///
    /// The registers go back to their defaults, the RAM holds new noise, and the chip needs its
    /// power-up wait again. The clock, the log and the MCU's pins stay as they are. Both
    /// controllers of a [pair](crate::Builder::build_pair) lose power.
    pub fn power_cycle(&self) {
        for socket in &mut self.board().sockets {
            socket.module.power_cycle();
        }
    }
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulator")
            .field("now", &self.now())
            .field("bytes", &self.bytes())
            .finish_non_exhaustive()
    }
}
