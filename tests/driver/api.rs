//! What the types promise.

use std::mem::size_of;

use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_driver::interface::*;
use static_cell::ConstStaticCell;

use crate::support::*;

#[test]
fn each_policy_fits_its_ram() {
    assert!(size_of::<St7920<(), Shadowed>>() <= 2880);
    assert!(size_of::<St7920<(), Lean>>() <= 1600);
    assert!(size_of::<St7920<(), TextOnly>>() <= 448);
    assert!(size_of::<St7920<(), DoubleBuffered>>() <= 4096);
}

#[test]
fn the_builders_are_const_and_drawing_needs_no_bus() {
    static LCD: ConstStaticCell<St7920<Serial<(), ()>>> = ConstStaticCell::new(
        St7920::new(Serial::new((), (), 1_000_000))
            .with_rotation(Rotation::Deg90)
            .with_panel(Panel::Size192x32)
            .with_timing(Timing::FAST)
            .with_charset(Charset::BIG5),
    );
    let lcd = LCD.take();
    assert_eq!(
        (lcd.size(), lcd.timing()),
        (Size::new(32, 192), Timing::FAST)
    );
    assert_eq!(lcd.print(22, 1, "溫"), Ok(()));
}

#[test]
fn a_borrowed_bus_is_a_bus() {
    let sim = Wiring::Port4.board().build();
    let mut bus = Wiring::Port4.connect::<true>(&sim);
    let mut read = [[0]; 2];

    let mut lcd = St7920::new(&mut bus);
    lcd.write_ram(ddram(0, 0), &[0x4142]).unwrap();
    lcd.read_ram(ddram(0, 0), &mut read[0]).unwrap();
    assert_eq!(sim.violations(), []);

    let sim = Wiring::Port4.board().build();
    let mut bus = Wiring::Port4.connect::<true>(&sim);
    let mut lcd = St7920::new(&mut bus);
    sim.block_on(lcd.write_ram_async(ddram(0, 0), &[0x4344]))
        .unwrap();
    sim.block_on(lcd.read_ram_async(ddram(0, 0), &mut read[1]))
        .unwrap();
    assert_eq!((read, sim.violations()), ([[0x4142], [0x4344]], vec![]));
}

#[test]
fn async_serial_needs_only_the_async_traits() {
    async fn show(
        spi: impl embedded_hal_async::spi::SpiDevice,
        delay: impl embedded_hal_async::delay::DelayNs,
    ) {
        let mut lcd = St7920::new(Serial::new(spi, delay, 1_000_000));
        lcd.print(0, 0, "async").unwrap();
        lcd.flush_async().await.unwrap();
    }

    let sim = Simulator::new(st7920_sim::Bus::Serial);
    let spi = ExclusiveDevice::new(sim.spi(1_000_000), NoCs, sim.delay()).unwrap();
    sim.block_on(show(spi, sim.delay()));
    assert_eq!(sim.text()[0].trim_end(), "async");
}

#[test]
fn every_error_names_its_cause() {
    #[derive(Debug)]
    struct OnlyDebug;

    use InputError::*;
    let table: [(Error<OnlyDebug>, &str); 13] = [
        (Error::Bus(OnlyDebug), "bus failed: OnlyDebug"),
        (
            Error::ResetPin(embedded_hal::digital::ErrorKind::Other),
            "reset pin",
        ),
        (Error::BusyTimeout, "busy flag"),
        (NotInRom('溫').into(), "'溫' (U+6EAB)"),
        (NoCharset('温').into(), "no charset"),
        (InvalidCode { offset: 7 }.into(), "offset 7"),
        (OffScreen { column: 16, row: 2 }.into(), "column 16, row 2"),
        (NoSuchIcon(240).into(), "segment 240"),
        (ScrollOutOfRange(64).into(), "64 rows"),
        (
            AddressOutOfRange { row: 4, word: 1 }.into(),
            "row 4, word 1",
        ),
        (TooManyWords { words: 9, room: 8 }.into(), "9 words"),
        (Format.into(), "formatting"),
        (
            TakenByDoubleBuffering.into(),
            "DoubleBuffered keeps the scroll",
        ),
    ];
    for (error, cause) in table {
        let error: &dyn std::error::Error = &error;
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn the_defaults_and_the_debug_forms_are_readable() {
    assert_eq!(
        (Timing::default(), Charset::default()),
        (Timing::DATASHEET, Charset::NARROW)
    );
    assert_eq!(format!("{:2}", Glyph::Second), "\u{E001} ");
    assert_ne!(Charset::GB2312, Charset::BIG5);
    assert_eq!(
        format!("{:?} {:?}", gdram(40, 3), ddram(3, 1)),
        "Gdram(40, 3) Ddram(3, 1)"
    );
    let mut lcd = St7920::new(()).with_charset(Charset::GB2312);
    assert!(
        format!("{lcd:?}")
            .starts_with("St7920 { panel: Size128x64, rotation: Deg0, charset: GB2312")
    );
    assert!(format!("{:?}", lcd.console()).contains("column: 0, row: 0"));
}

#[test]
fn a_drawing_call_takes_a_question_mark_where_the_drivers_errors_are_returned() {
    fn draw(lcd: &mut Lcd) -> Result<(), InputError> {
        lcd.clear(BinaryColor::On)?;
        Ok(())
    }
    fn show(lcd: &mut Lcd) -> Result<(), Error<()>> {
        draw(lcd)?;
        Pixel(Point::zero(), BinaryColor::Off).draw(lcd)?;
        lcd.flush()
    }
    let (sim, mut lcd) = serial();
    show(&mut lcd).unwrap();
    assert_eq!(sim.glass(), Glass::from_fn(128, 64, |x, y| x + y > 0));
}

#[test]
fn the_getters_give_back_what_was_set() {
    let timing = (Timing::SLOW.with_run_us(1).with_change_us(2)).with_instruction_us(3);
    let waits = [
        timing.run_us(),
        timing.change_us(),
        timing.instruction_us(),
        timing.clear_us(),
    ];
    assert_eq!((waits, timing.pins()), ([1, 2, 3, 6_400], PinTiming::SLOW));
    assert_eq!(
        [Timing::DATASHEET, Timing::SLOW].map(Timing::power_up_ms),
        [41, 200]
    );

    for (panel, _, width, height) in PANELS {
        assert_eq!(
            (panel.width() as usize, panel.height() as usize),
            (width, height)
        );
    }
    let mut lcd = St7920::new(1).with_charset(Charset::BIG5);
    *lcd.bus_mut() += 1;
    assert_eq!((lcd.charset(), *lcd.bus()), (Charset::BIG5, 2));
}

#[cfg(feature = "defmt")]
const _: () = {
    const fn can_be_logged<T: defmt::Format>() {}
    can_be_logged::<(
        Error<()>,
        InputError,
        Timing,
        PinTiming,
        Panel,
        Rotation,
        Charset,
    )>();
    can_be_logged::<(Command, Address, Glyph, Cursor, Direction, TextLine, Status)>();
};

#[test]
fn each_parallel_bus_tells_the_driver_its_width() {
    use st7920_driver::interface::*;
    use st7920_sim::{Bus, Line::*, Pin};

    fn widths<I: Interface + AsyncInterface>(_bus: I) -> [bool; 2] {
        [<I as Interface>::FOUR_BIT, <I as AsyncInterface>::FOUR_BIT]
    }
    fn pins<T>(sim: &Simulator, data: T) -> ParallelPins<Pin, Pin, Pin, OpenDrain<T>> {
        let ([rs, rw, e], data) = ([Rs, Rw, E].map(|line| sim.pin(line)), OpenDrain(data));
        ParallelPins { rs, rw, e, data }
    }

    let sim = Simulator::new(Bus::Parallel8);
    let pin = |line| sim.open_drain_pin(line);
    let mut narrow = Parallel4::new(pins(&sim, bus::four(pin)), sim.delay());
    let mut wide = Parallel8::new(pins(&sim, bus::eight(pin)), sim.delay());
    assert_eq!(
        [widths(&mut narrow), widths(Polled::new(narrow))],
        [[true; 2]; 2]
    );
    assert_eq!(
        [widths(&mut wide), widths(Polled::new(wide))],
        [[false; 2]; 2]
    );
}
