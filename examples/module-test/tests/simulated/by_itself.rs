//! The self-test.

use std::{fmt::Debug, time::Duration};

use module_test::{Fault, Report, Step, is_connected, self_test};
use st7920_driver::interface::{Burst, Interface, ReadInterface, Register};
use st7920_driver::{Command, Error, PinTiming, St7920};
use st7920_sim::{Builder, Bus, Chip, Line, Simulator};

use crate::bench::{Bench, eight_bit, four_bit};

const BUSES: [Bus; 2] = [Bus::Parallel4, Bus::Parallel8];

/// Changes each byte that is read. It gets the page's first row of text, the register and the byte.
type Flaw = fn(&str, Register, u8) -> u8;

/// A bus to a chip that has a flaw.
struct Flawed<I> {
    bus: I,
    sim: Simulator,
    flaw: Flaw,
    page: String,
}

impl<I: Interface> Interface for Flawed<I> {
    type Error = I::Error;
    const FOUR_BIT: bool = I::FOUR_BIT;

    fn write(&mut self, burst: &Burst) -> Result<(), Error<I::Error>> {
        self.bus.write(burst)?;
        // Each page's start-up ends by switching the display on.
        if burst
            .bytes()
            .any(|byte| (byte.register(), byte.value()) == (Register::Instruction, 0x0C))
        {
            self.page = self.sim.text().swap_remove(0);
        }
        Ok(())
    }

    fn pause(&mut self, ns: u32) {
        self.bus.pause(ns);
    }
}

impl<I: ReadInterface> ReadInterface for Flawed<I> {
    fn read(
        &mut self,
        register: Register,
        wait_ns: u32,
        pins: PinTiming,
    ) -> Result<u8, Error<I::Error>> {
        Ok((self.flaw)(
            &self.page,
            register,
            self.bus.read(register, wait_ns, pins)?,
        ))
    }
}

/// Runs the self-test, and shows its last page.
fn run(sim: Simulator, bus: Bus, flaw: Flaw) -> (Report, Bench) {
    fn run_on(
        bus: impl ReadInterface<Error: Debug>,
        sim: Simulator,
        flaw: Flaw,
    ) -> (Report, Bench) {
        let mut bench = Bench::new(sim.clone());
        let mut bus = Flawed {
            bus,
            sim,
            flaw,
            page: String::new(),
        };
        let has_answered = is_connected(&mut bus, &mut bench);
        let report = self_test(&mut bus, &mut bench);
        assert!(has_answered || matches!(report, Report::Failed(Step::Answer, _)));
        bench.log.insert(0, format!("connected: {has_answered}"));
        report.show(&mut bus, &mut bench);
        assert!(bench.sim.now() < Duration::from_secs(90));
        (report, bench)
    }
    match bus {
        Bus::Parallel4 => run_on(four_bit(&sim), sim, flaw),
        _ => run_on(eight_bit(&sim), sim, flaw),
    }
}

const NO_FLAW: Flaw = |_, _, byte| byte;

fn on_chip(bus: Bus, chip: Chip) -> Builder {
    Simulator::builder(bus).chip(chip.losing_early_bytes())
}

fn rows(bench: &Bench) -> Vec<String> {
    let rows = bench.sim.text_in_view();
    rows.iter().map(|row| row.trim_end().to_owned()).collect()
}

#[test]
fn a_good_chip_of_any_speed_passes_and_its_timing_breaks_no_rule() {
    let with_time = |us| {
        (
            Chip::DATASHEET.with_busy_time(Duration::from_micros(us)),
            us,
            1_600,
        )
    };
    let chips = [20, 40, 72, 150].map(with_time).into_iter();
    for (chip, byte_us, clear_us) in chips.chain([(Chip::SLOW, 83, 4_600)]) {
        for bus in BUSES {
            let (report, _) = run(on_chip(bus, chip).build(), bus, NO_FLAW);
            println!("{byte_us} µs, {bus:?}: {report:?}");
            let Report::Passed(figures) = report else {
                panic!("{report}");
            };
            assert!(figures.has_iram);
            assert!(10 * u64::from(figures.byte_us).abs_diff(byte_us) <= byte_us);
            assert!(10 * figures.clear_us.abs_diff(clear_us) <= clear_us);
            // A 4-bit byte's second nibble comes on top of its wait, and the pins alone take 15 µs.
            let slack_us = if bus == Bus::Parallel4 { 16 } else { 1 };
            let fastest_us = u64::from(figures.fastest_us);
            assert!(byte_us < 40 || fastest_us + slack_us >= byte_us);
            assert!(fastest_us <= byte_us + byte_us / 10);

            let (sim, timing) = (on_chip(bus, chip).build(), figures.timing());
            assert_eq!(timing.pins(), PinTiming::SLOW);
            match bus {
                Bus::Parallel4 => exercise(St7920::new(four_bit(&sim)).with_timing(timing)),
                _ => exercise(St7920::new(eight_bit(&sim)).with_timing(timing)),
            }
            assert_eq!(sim.violations(), []);
        }
    }
}

fn exercise(mut lcd: St7920<impl Interface<Error: Debug>>) {
    lcd.command(Command::Clear).unwrap();
    lcd.command(Command::Home).unwrap();
    lcd.refresh().unwrap();
}

#[test]
fn the_last_page_sums_up_and_the_log_has_every_page() {
    let bus = Bus::Parallel8;
    let (_, bench) = run(on_chip(bus, Chip::DATASHEET).build(), bus, NO_FLAW);
    assert_eq!(rows(&bench).join("\n"), *bench.log.last().unwrap());
    let numbers = bench.log[1..]
        .iter()
        .map(|text| text[..2].parse::<u8>().unwrap());
    assert!(numbers.eq(19..=26));
    bench
        .sim
        .glass()
        .assert_snapshot("tests/snapshots/page-26.png");
}

#[test]
fn a_missing_module_does_not_answer_whichever_level_its_lines_float_at() {
    let flaws: [Flaw; 2] = [|_, _, _| 0xFF, |_, _, _| 0x00];
    for (bus, flaw) in BUSES
        .into_iter()
        .flat_map(|bus| flaws.map(|flaw| (bus, flaw)))
    {
        let (_, bench) = run(Simulator::new(bus), bus, flaw);
        assert_eq!(bench.log[0], "connected: false");
        assert!(
            bench
                .log
                .last()
                .unwrap()
                .contains("FAIL on page\n19 Answer")
        );
    }
}

#[test]
fn any_stuck_data_line_fails_a_step() {
    for (bus, lines) in [
        (Bus::Parallel4, &Line::DATA[4..]),
        (Bus::Parallel8, &Line::DATA[..]),
    ] {
        for (line, high) in lines.iter().flat_map(|&line| [(line, false), (line, true)]) {
            let (report, bench) = run(
                Simulator::builder(bus).tie(line, high).build(),
                bus,
                NO_FLAW,
            );
            let Report::Failed(step, _) = report else {
                panic!("{line} stuck at {high}: {report}");
            };
            assert!(bench.log.last().unwrap().contains(&step.to_string()));
        }
    }
}

#[test]
fn a_chip_that_stays_busy_fails_the_step_that_it_is_in() {
    for bus in BUSES {
        let sim = Simulator::new(bus);
        sim.hold_busy(true);
        let (report, bench) = run(sim, bus, NO_FLAW);
        assert_eq!(report, Report::Failed(Step::Answer, Fault::StaysBusy));
        assert_eq!(
            rows(&bench),
            [
                "26 FAIL on page",
                "19 Answer",
                "Stays busy, or",
                "no module"
            ]
        );

        let stuck: Flaw = |page, _, byte| if page.starts_with("22") { 0xFF } else { byte };
        let (report, _) = run(Simulator::new(bus), bus, stuck);
        assert_eq!(report, Report::Failed(Step::PixelRam, Fault::StaysBusy));
    }
}

#[test]
fn swapped_nibbles_are_named() {
    let swapped: Flaw = |page, register, byte| match register {
        Register::Data if page.starts_with("22") && byte == 0x12 => 0x21,
        _ => byte,
    };
    let (_, bench) = run(Simulator::new(Bus::Parallel4), Bus::Parallel4, swapped);
    assert_eq!(rows(&bench)[1..3], ["22 Pixel RAM", "Nibbles swapped"]);
}

#[test]
fn a_chip_with_no_iram_passes_and_one_with_bad_iram_fails() {
    let bus = Bus::Parallel8;
    let no_iram: Flaw = |page, register, byte| match register {
        Register::Data if page.starts_with("23") => 0x20,
        _ => byte,
    };
    assert_eq!(
        rows(&run(Simulator::new(bus), bus, no_iram).1)[0],
        "26 PASS, no IRAM"
    );

    let bad_iram: Flaw = |page, register, byte| match register {
        Register::Data if page.starts_with("23") && byte < 0x10 => !byte,
        _ => byte,
    };
    let (report, _) = run(Simulator::new(bus), bus, bad_iram);
    assert!(matches!(
        report,
        Report::Failed(Step::IconRam, Fault::WrongWord { .. })
    ));
}
