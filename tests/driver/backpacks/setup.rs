//! Power-up, restarts, pin maps, the backlight and bad input.

use std::time::Duration;

use embedded_hal::i2c::I2c;
use st7920_driver::interface::Clock;

use super::*;

#[test]
fn the_first_flush_breaks_no_rule_and_holds_rst_high() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        for (hz, pace) in [100_000, 400_000, 1_000_000].into_iter().zip(PACES) {
            let Rig { sim, mut lcd, .. } = board.rig_with(hz, pace, DelayKind::Exact, Shadowed);
            draw(&mut lcd, &noise());
            lcd.flush().unwrap();
            assert_eq!(sim.glass(), noise());
            // A reset of the chip would undo this.
            lcd.command(Command::Reverse {
                line: TextLine::First,
                on: true,
            })
            .unwrap();
            lcd.init().unwrap();
            assert_eq!(sim.registers().reverse, [true, false, false, false]);
            assert_eq!(sim.violations(), []);
        }
    }
    on_every_board!(check);
}

#[test]
fn e_may_float_high_until_an_mcp23017_drives_it() {
    let board = Simulator::builder(Bus::Parallel8).start_level(Line::E, true);
    let sim = board.build();
    restart(MCP23017, &sim, &sim.expander(MCP23017.wiring, 400_000));
    assert_eq!(sim.violations(), []);
}

#[test]
fn a_clock_stands_in_for_the_delay() {
    let Rig { sim, i2c, .. } = PCF8574.rig(400_000);
    let counter = sim.counter(32_768);
    let lcd = |hz| {
        St7920::new(Pcf8574::new(
            i2c.clone(),
            0x27,
            Clock::new(|| counter.ticks(), hz),
            400_000,
        ))
    };
    assert_eq!(lcd(0).init(), Err(Error::CounterRate));
    lcd(32_768).init().unwrap();
    assert_eq!((sim.glass(), sim.violations()), (blank(), vec![]));
}

#[test]
fn a_refresh_leaves_the_picture_and_the_backlight_on() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let Rig { sim, i2c, mut lcd } = board.rig(400_000);
        draw(&mut lcd, &noise());
        lcd.flush().unwrap();
        assert_eq!(film(&sim, || lcd.refresh().unwrap()), [noise()]);
        assert_eq!((i2c.backlight(), sim.violations()), (true, vec![]));
    }
    check(PCF8574);
    check(MCP23017);
}

/// A new driver on the same module, as after a restart of the MCU.
fn restart<const BITS: usize>(board: BackpackBoard<BITS>, sim: &Simulator, i2c: &ExpanderBus) {
    let bus = (board.connect)(i2c.clone(), sim.delay(), 400_000);
    let mut lcd = St7920::with_buffer(bus, TextOnly);
    lcd.print(0, 0, "Again").unwrap();
    lcd.flush().unwrap();
    assert_eq!(
        (first_row(sim), sim.registers().display),
        ("Again".into(), true)
    );
}

#[test]
fn the_mcu_may_restart_at_any_octet() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        for at in 0.. {
            let mut rig = board.rig_with(400_000, PACES[0], DelayKind::Exact, TextOnly);
            rig.lcd.init().unwrap();
            rig.lcd.print_encoded(0, 0, &[4, 5, 6, 7]).unwrap();
            let was_cut = rig.cut_flush(Cut::Fail(Failure::Before), at);
            restart(board, &rig.sim, &rig.i2c);
            assert_eq!(rig.sim.registers().reverse, [false; 4]);
            if !was_cut {
                return assert_eq!(rig.sim.violations(), []);
            }
        }
    }
    on_every_board!(check);
}

#[test]
fn an_earlier_program_may_leave_the_expander_in_any_state() {
    for octet in 0..=u8::MAX {
        let Rig { sim, mut i2c, .. } = PCF8574.rig(400_000);
        i2c.write(0x27, &[octet]).unwrap();
        restart(PCF8574, &sim, &i2c);

        let Rig { sim, mut i2c, .. } = MCP23017.rig(400_000);
        for write in [
            &[0x14, octet, !octet, 0, octet][..],
            &[0x0A, octet.rotate_left(3)],
        ] {
            i2c.write(0x20, write).unwrap();
        }
        restart(MCP23017, &sim, &i2c);
    }
}

#[test]
fn an_mcp23017_is_set_up_from_any_addressing_mode_without_a_glitch() {
    for iocon in [0x00, 0x20, 0x80, 0xA0] {
        let Rig {
            sim,
            mut i2c,
            mut lcd,
        } = MCP23017.rig(400_000);
        lcd.init().unwrap();
        i2c.write(0x20, &[0x0A, iocon]).unwrap();
        sim.take_log();
        lcd.bus_mut().set_backlight(false).unwrap();
        assert!(!i2c.backlight() && sim.registers().display);
        assert_eq!((sim.take_log(), sim.violations()), (vec![], vec![]));
    }
}

#[test]
fn init_and_refresh_recover_from_a_loss_of_power_that_gave_no_error() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        for (module_too, flush_first) in [(true, false), (true, true), (false, false)] {
            let Rig { sim, i2c, mut lcd } = board.rig(400_000);
            lcd.init().unwrap();
            draw(&mut lcd, &noise());
            i2c.power_cycle();
            if flush_first {
                // On an MCP23017 this goes to every register.
                lcd.flush().unwrap();
            }
            if module_too {
                sim.power_cycle();
                lcd.init().unwrap();
            } else {
                lcd.refresh().unwrap();
            }
            assert_eq!(sim.glass(), noise());
            assert!(flush_first || sim.violations().is_empty());
        }
    }
    on_every_board!(check);
}

#[test]
fn a_missing_expander_gives_the_i2c_error_until_it_is_there() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let Rig { sim, i2c, mut lcd } = board.rig(400_000);
        for picture in [noise(), blank()] {
            draw(&mut lcd, &picture);
            i2c.set_connected(false);
            let missing = Err(Error::Bus(ExpanderError::NoAnswer));
            assert_eq!(
                (lcd.flush(), sim.block_on(lcd.flush_async())),
                (missing, missing)
            );
            i2c.set_connected(true);
            lcd.flush().unwrap();
            assert_eq!((sim.glass(), sim.violations()), (picture, vec![]));
        }
    }
    on_every_board!(check);
}

#[test]
fn a_reset_at_the_start_clears_reverse_video_from_before_a_restart() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let Rig { sim, i2c, mut lcd } = board.rig(1_000_000);
        let reverse = |line| Command::Reverse { line, on: true };
        lcd.command(reverse(TextLine::First)).unwrap();

        let bus = (board.connect)(i2c, sim.delay(), 1_000_000);
        let mut lcd = St7920::new(bus.with_reset_at_start());
        lcd.command(reverse(TextLine::Second)).unwrap();
        lcd.refresh().unwrap();
        assert_eq!(sim.registers().reverse, [false, true, false, false]);
        assert_eq!(sim.violations(), []);
    }
    check(PCF8574_WITH_RESET);
    check(MCP23017);
}

#[test]
fn the_backlight_switches_at_once_and_stays() {
    fn check<const BITS: usize>(board: BackpackBoard<BITS>) {
        let Rig { sim, i2c, mut lcd } = board.rig(400_000);
        for on in [false, true, false] {
            lcd.bus_mut().set_backlight(on).unwrap();
            assert_eq!(i2c.backlight(), on);
            lcd.print(0, 0, &format!("{on:5}")).unwrap();
            lcd.flush().unwrap();
            assert_eq!((i2c.backlight(), first_row(&sim)), (on, on.to_string()));
        }
        let switch = || {
            sim.block_on(lcd.bus_mut().set_backlight_async(true))
                .unwrap()
        };
        let (bytes, time) = measure(&sim, switch);
        assert!(i2c.backlight() && bytes == 0 && time < Duration::from_micros(500));
        assert_eq!(sim.violations(), []);

        let bus = (board.connect)(i2c.clone(), sim.delay(), 400_000);
        St7920::new(bus.with_backlight(false)).init().unwrap();
        assert!(!i2c.backlight());
    }
    [PCF8574, PCF8574_SHUFFLED].into_iter().for_each(check);
    MCP23017_BOARDS.into_iter().for_each(check);
}

#[test]
fn pins_that_the_map_does_not_name_are_inputs() {
    let Rig {
        mut i2c, mut lcd, ..
    } = MCP23017.rig(400_000);
    lcd.init().unwrap();
    let mut octets = [0; 2];
    i2c.write_read(0x20, &[0x00], &mut octets).unwrap();
    assert_eq!(octets, [0b0000_1001, 0]);

    let Rig {
        mut i2c, mut lcd, ..
    } = PCF8574_WITH_RESET.rig(400_000);
    lcd.init().unwrap();
    i2c.read(0x3F, &mut octets).unwrap();
    assert_eq!(octets[0] & 0x80, 0x80);
}

#[test]
fn a_bad_set_up_is_named_and_sends_nothing() {
    fn refusal<const BITS: usize>(bus: Backpack<BITS>) -> String {
        St7920::new(bus).flush().unwrap_err().to_string()
    }
    let Rig { sim, i2c, .. } = PCF8574.rig(100_000);
    let pcf8574 = |address, hz| Pcf8574::new(i2c.clone(), address, sim.delay(), hz);
    let mcp23017 = |hz| Mcp23017::new(i2c.clone(), 0x20, sim.delay(), hz);
    let wired = |pins| pcf8574(0x27, 100_000).with_pins(pins);
    let table = [
        (
            refusal(pcf8574(0x27, 0)),
            "a clock of 0 Hz is out of range: this bus takes 1 to 1000000 Hz",
        ),
        (
            refusal(pcf8574(0x27, 1_000_001)),
            "a clock of 1000001 Hz is out of range: this bus takes 1 to 1000000 Hz",
        ),
        (
            refusal(mcp23017(1_700_001)),
            "a clock of 1700001 Hz is out of range: this bus takes 1 to 1700000 Hz",
        ),
        (
            refusal(pcf8574(0x80, 100_000)),
            "the I2C address 0x80 has more than 7 bits",
        ),
        (
            refusal(wired(PinMap::PCF8574.with_rw(8))),
            "the expander has no pin 8",
        ),
        (
            refusal(mcp23017(100_000).with_pins(PinMap::MCP23017.with_psb(16))),
            "the expander has no pin 16",
        ),
        (
            refusal(wired(PinMap::PCF8574.with_reset(3))),
            "the pin map uses pin 3 twice",
        ),
        (
            refusal(wired(PinMap::PCF8574).with_reset_at_start()),
            "the pin map names no pin for RST",
        ),
        (
            wired(PinMap::PCF8574_WITH_RESET)
                .set_backlight(true)
                .unwrap_err()
                .to_string(),
            "the pin map names no pin for the backlight",
        ),
    ];
    for (message, expected) in table {
        assert_eq!(message, expected);
    }
    assert_eq!(wired(PinMap::PCF8574).release().0.transactions(), 0);
}
