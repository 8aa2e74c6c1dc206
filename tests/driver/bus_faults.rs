//! Shared lines, slow lines, and bytes that are cut.

use std::{cell::Cell, future::poll_fn, pin::pin, rc::Rc, task::Poll, time::Duration};

use embedded_hal::digital::{ErrorKind, ErrorType, OutputPin};
use st7920_driver::interface::*;
use st7920_sim::{Bus, Line, Line::*, Operation};

use crate::support::bus::AnyBus;
use crate::support::*;

const FAILURES: [Failure; 2] = [Failure::Before, Failure::After];

fn assert_shows(sim: &Simulator, text: &str) {
    assert_eq!(sim.text()[0].trim_end(), text);
    assert_eq!(sim.violations().first(), None);
}

fn show<I: Interface<Error: std::fmt::Debug>>(lcd: &mut St7920<I, TextOnly>, text: &str) {
    lcd.print(0, 0, text).unwrap();
    lcd.flush().unwrap();
}

fn pair<const FOUR_BIT: bool>(wiring: Wiring) -> [(Simulator, Lcd<TextOnly, FOUR_BIT>); 2] {
    wiring.board().build_pair().map(|sim| {
        let mut lcd = St7920::with_buffer(wiring.connect(&sim), TextOnly);
        lcd.init().unwrap();
        (sim, lcd)
    })
}

fn share_lines<const FOUR_BIT: bool>(wiring: Wiring) {
    let [(top, mut upper), (bottom, mut lower)] = pair::<FOUR_BIT>(wiring);
    for (first, second) in [
        ("Hello", "World"),
        ("@@@@@@", "??????"),
        ("??????", "@@@@@@"),
    ] {
        show(&mut upper, first);
        show(&mut lower, second);
        assert_shows(&top, first);
        assert_shows(&bottom, second);
    }

    // Two tasks, which take turns at every await.
    upper.print(0, 0, "first task").unwrap();
    lower.print(0, 0, "SECOND TASK").unwrap();
    let first = pin!(upper.flush_async());
    let second = pin!(lower.flush_async());
    let mut tasks = [Some(first), Some(second)];
    top.block_on(poll_fn(|context| {
        for task in &mut tasks {
            task.take_if(|task| task.as_mut().poll(context) == Poll::Ready(Ok(())));
        }
        match tasks {
            [None, None] => Poll::Ready(()),
            _ => Poll::Pending,
        }
    }));
    assert_shows(&top, "first task");
    assert_shows(&bottom, "SECOND TASK");
}

#[test]
fn a_pin_error_at_any_point_never_makes_e_strobe_lines_that_are_still_rising() {
    let board = Board {
        rise_time: us(2),
        ..Board::IDEAL.pins(100, Some(10_000_000))
    };
    for wiring in [Wiring::OpenDrain4, Wiring::OpenDrain8] {
        each!(
            Setup::on(wiring).board(board),
            start[TextOnly],
            |sim, lcd| {
                for failure in [Failure::Before, Failure::After] {
                    for operations in 0.. {
                        // In each of these bytes, the low nibble raises lines.
                        let text = ["O/", "/O"][usize::from(sim.text()[0].starts_with('O'))];
                        lcd.print(0, 0, text).unwrap();
                        sim.fail_after(operations, failure);
                        let finished = lcd.flush().is_ok();
                        sim.cancel_failure();
                        lcd.flush().unwrap();
                        assert_eq!(sim.text()[0].trim_end(), text);
                        assert_eq!(sim.violations(), [], "{operations}");
                        if finished {
                            break;
                        }
                    }
                }
            }
        );
    }
}

#[test]
fn two_drivers_share_every_line_but_e() {
    for wiring in [Wiring::Parallel8, Wiring::OpenDrain8, Wiring::PolledPort8] {
        share_lines::<false>(wiring);
    }
    for wiring in [Wiring::Parallel4NoRw, Wiring::PolledOpenDrain4] {
        share_lines::<true>(wiring);
    }
}

fn cut_then_share<const FOUR_BIT: bool>(wiring: Wiring, failure: Failure) {
    let [(top, mut upper), (bottom, mut lower)] = pair::<FOUR_BIT>(wiring);
    for operations in 0.. {
        let [first, second] = [["Az", "7_"], ["j%", "Qq"]][operations as usize % 2];
        upper.print(0, 0, first).unwrap();
        top.fail_after(operations, failure);
        if upper.flush().is_ok() {
            assert!(top.cancel_failure() && operations > 10);
            break;
        }
        show(&mut lower, second);
        upper.flush().unwrap();
        assert_shows(&top, first);
        assert_shows(&bottom, second);
    }
}

#[test]
fn a_pin_error_on_shared_lines_harms_neither_display() {
    for failure in FAILURES {
        cut_then_share::<false>(Wiring::Parallel8, failure);
        cut_then_share::<false>(Wiring::PolledPort8, failure);
        cut_then_share::<true>(Wiring::Parallel4, failure);
        cut_then_share::<true>(Wiring::PolledOpenDrain4, failure);
    }
}

/// A pin that works for a number of calls, and then fails until it is given more.
struct Rationed(st7920_sim::Pin, Rc<Cell<u32>>);

impl Rationed {
    fn set(&mut self, high: bool) -> Result<(), ErrorKind> {
        (self.1).set(self.1.get().checked_sub(1).ok_or(ErrorKind::Other)?);
        self.0.set_state(high.into()).map_err(|_| ErrorKind::Other)
    }
}

impl ErrorType for Rationed {
    type Error = ErrorKind;
}

impl OutputPin for Rationed {
    fn set_low(&mut self) -> Result<(), ErrorKind> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), ErrorKind> {
        self.set(true)
    }
}

#[test]
fn a_byte_that_is_finished_after_another_driver_has_used_the_lines_is_the_right_one() {
    let [top, bottom] = Wiring::Parallel4NoRw.board().build_pair();
    let calls = Rc::new(Cell::new(u32::MAX));
    let pin = |line: Line| Rationed(top.pin(line), calls.clone());
    let (rs, rw, e, data) = (pin(Rs), Unwired, pin(E), bus::four(pin));
    let bus = Parallel4::new(ParallelPins { rs, rw, e, data }, top.delay());
    let mut upper = St7920::with_buffer(bus, TextOnly);
    let mut lower = St7920::with_buffer(Wiring::Parallel4NoRw.connect::<true>(&bottom), TextOnly);
    upper.init().unwrap();
    for ration in 0.. {
        let text = ["Az", "j%"][ration as usize % 2];
        upper.print(0, 0, text).unwrap();
        calls.set(ration);
        if upper.flush().is_ok() {
            assert!(ration > 20);
            break;
        }
        lower.command(Command::Display(true)).unwrap();
        top.take_log();
        calls.set(u32::MAX);
        upper.flush().unwrap();
        assert_eq!(top.text()[0].trim_end(), text);
        // No stray byte, and no letter as an instruction.
        let is_meant = |event: &st7920_sim::Event| match event.data {
            true => text.as_bytes().contains(&event.value),
            false => matches!(event.value, 0x20 | 0x22 | 0x80),
        };
        assert_eq!(top.take_log().iter().find(|event| !is_meant(event)), None);
        // With E stuck high, the other driver's changes of RS cannot keep their setup time.
        let mut violations = top.take_violations();
        violations.retain(|violation| violation.rule != Rule::ControlSetup);
        assert_eq!((violations, bottom.violations()), (vec![], vec![]));
    }
}

#[test]
fn open_drain_lines_may_take_2_5_us_to_rise() {
    let boards = [
        Board::IDEAL,
        Board::ticks(1_000_000),
        Board::IDEAL.pins(100, Some(10_000_000)),
        Board::counter(50_000_000, 32),
    ];
    for wiring in [Wiring::OpenDrain8, Wiring::PolledOpenDrain4] {
        for (board, pace) in boards
            .into_iter()
            .flat_map(|board| [0, 2].map(|pace| (board, pace)))
        {
            let rise_time = Duration::from_nanos(2_500);
            let setup = Setup::on(wiring).at(PACES[pace]);
            each!(
                setup.board(Board { rise_time, ..board }),
                start[TextOnly],
                |sim, lcd| {
                    let (words, mut read) = ([0x00FF, 0x0FF0, 0x5AA5], [0; 3]);
                    for row in 0..2 {
                        lcd.write_ram(gdram(row, 0), &words).unwrap();
                        lcd.read_ram(gdram(row, 0), &mut read).unwrap();
                        assert_eq!(read, words);
                        assert_eq!(sim.ram(Ram::Gdram)[16 * usize::from(row)..][..3], words);
                    }
                }
            );
        }
    }
}

#[test]
fn the_pin_times_may_change_between_flushes() {
    for wiring in [Wiring::Parallel8, Wiring::Parallel4] {
        each!(Setup::on(wiring), start[TextOnly], |sim, lcd| {
            for (pins, text) in [(PinTiming::SLOW, "slow"), (PinTiming::DATASHEET, "fast")] {
                lcd.set_timing(Timing::DATASHEET.with_pins(pins));
                show(&mut lcd, text);
                assert_shows(&sim, text);
            }
        });
    }
}

#[test]
fn a_clear_that_is_dropped_after_any_bit_breaks_no_rule() {
    let board = Board {
        cuts_octets: true,
        ..Board::IDEAL
    };
    for wiring in [Wiring::Spi, Wiring::SpiTwoWire, Wiring::SpiAndCs] {
        each!(
            Setup::on(wiring(1_000_000)).board(board),
            start[TextOnly],
            |sim, lcd| {
                for polls in 1.. {
                    show(&mut lcd, "old text");
                    let finished = sim.poll_times(polls, lcd.command_async(Command::Clear));
                    lcd.print(0, 0, "new").unwrap();
                    sim.block_on(lcd.flush_async()).unwrap();
                    assert_shows(&sim, "new");
                    if finished.is_some() {
                        assert!(polls > 24);
                        break;
                    }
                }
            }
        );
    }
}

#[test]
fn a_pin_error_during_reverse_toggles_it_once() {
    let wirings = [
        Wiring::BitBang,
        Wiring::BitBangTwoWire,
        Wiring::Parallel8,
        Wiring::Parallel4,
    ];
    for wiring in wirings.into_iter().chain(Wiring::READABLE) {
        each!(Setup::on(wiring), start[TextOnly], |sim, lcd| {
            for failure in FAILURES {
                for operations in 0.. {
                    let (line, was_on) = (TextLine::First, sim.glass().pixel(0, 0));
                    sim.fail_after(operations, failure);
                    let result = lcd.command(Command::Reverse { line, on: !was_on });
                    sim.cancel_failure();
                    lcd.flush().unwrap();
                    assert_ne!(sim.glass().pixel(0, 0), was_on, "after {operations}");
                    if result.is_ok() {
                        break;
                    }
                }
            }
        });
    }
}

/// Keeps the last burst, so that a test can send it straight to a bus.
struct Keep(Option<Burst>);

impl Interface for Keep {
    type Error = ();

    fn write(&mut self, burst: &Burst) -> Result<(), Error<()>> {
        self.0 = Some(burst.clone());
        Ok(())
    }

    fn pause(&mut self, _ns: u32) {}
}

/// A DDRAM address and `text`.
pub fn burst_of(text: [u8; 2]) -> Burst {
    let mut lcd = St7920::with_buffer(Keep(None), TextOnly);
    lcd.write_ram(ddram(0, 0), &[u16::from_be_bytes(text)])
        .unwrap();
    lcd.release().0.unwrap()
}

fn assert_aftermath_is_true<const FOUR_BIT: bool>(sim: &Simulator, mut bus: AnyBus<FOUR_BIT>) {
    let (cut, next) = (burst_of(*b"AB"), burst_of(*b"cd"));
    bus.write(&next).unwrap();
    for failure in FAILURES {
        let mut delivered = 0;
        for operations in 0.. {
            sim.take_log();
            sim.fail_after(operations, failure);
            if bus.write(&cut).is_ok() {
                assert!(sim.cancel_failure() && 0 < delivered && delivered < operations);
                break;
            }
            let is_delivered = Interface::aftermath(&bus) == Aftermath::Delivered;
            bus.write(&next).unwrap();
            let log = sim.take_log();
            let is_last = |event: &&st7920_sim::Event| {
                (event.operation, event.value) == (Operation::Write(Ram::Ddram), b'B')
            };
            let arrivals = log.iter().filter(is_last).count();
            assert_eq!(arrivals, usize::from(is_delivered), "after {operations}");
            delivered += u64::from(is_delivered);
        }
    }
}

#[test]
fn a_pin_bus_reports_a_burst_as_delivered_exactly_when_it_arrives() {
    let is_spi = |wiring: &Wiring| {
        matches!(
            wiring,
            Wiring::Spi(_) | Wiring::SpiTwoWire(_) | Wiring::SpiAndCs(_)
        )
    };
    for wiring in Wiring::all().into_iter().filter(|wiring| !is_spi(wiring)) {
        for board in [
            Board::IDEAL,
            Board::counter(1_000_000, 32).pins(200, Some(8_000_000)),
        ] {
            each!(
                Setup::on(wiring).board(board),
                start[TextOnly],
                |sim, lcd| {
                    show(&mut lcd, "basic set");
                    assert_aftermath_is_true(&sim, lcd.release());
                }
            );
        }
    }
}

#[test]
fn a_two_wire_frame_is_finished_however_long_the_pins_fail() {
    let sim = Simulator::builder(Bus::Serial).tie(Cs, true).build();
    let calls = Rc::new(Cell::new(u32::MAX));
    let [sclk, sid] = [Sclk, Sid].map(|line| Rationed(sim.pin(line), calls.clone()));
    let cs = Unwired;
    let mut lcd = St7920::with_buffer(
        BitBang::new(SerialPins { cs, sclk, sid }, sim.delay()),
        TextOnly,
    );
    lcd.init().unwrap();
    lcd.print(0, 0, "in pieces").unwrap();
    let tries = (1..).find(|&ration| {
        calls.set(ration);
        lcd.flush().is_ok()
    });
    assert!(tries > Some(100));
    assert_shows(&sim, "in pieces");
}
