//! What docs/porting.md says, on the simulator and beside the `st7920` crate.

use std::time::Duration;

use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, primitives::Rectangle};
use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
use embedded_hal_bus::spi::ExclusiveDevice;
use embedded_hal_compat::{Forward, ForwardCompat, eh0_2, markers::ForwardOutputPin};
use st7920_driver::interface::{
    BitBang, Clock, Interface, NoCs, Parallel4, Pcf8574, Serial, SerialPins, SpiAndCs, Unwired,
};
use st7920_driver::{Rotation, St7920};
use st7920_sim::{Bus, Delay, DelayKind, ExpanderBus, Line, Pin, Simulator, Spi};

const HZ: u32 = 1_000_000;

fn serial<D>(sim: &Simulator, delay: D) -> St7920<Serial<SpiAndCs<Spi, Pin>, D>> {
    St7920::new(Serial::from_bus(sim.spi(HZ), sim.pin(Line::Cs), delay, HZ))
}

#[track_caller]
fn assert_shows(sim: &Simulator, lcd: &mut St7920<impl Interface>, text: &str) {
    lcd.clear_text();
    lcd.print(0, 0, text).unwrap();
    assert!(lcd.flush().is_ok());
    assert_eq!(sim.text()[0].trim_end(), text);
    assert_eq!(sim.violations(), []);
}

#[test]
fn each_call_gives_the_picture_of_the_one_beside_it() {
    for (flip, rotation) in [(false, Rotation::Deg0), (true, Rotation::Deg180)] {
        let [old_sim, sim] = [(); 2].map(|()| Simulator::new(Bus::Serial));
        let delay = &mut old_sim.delay();
        let device = ExclusiveDevice::new_no_delay(old_sim.spi(200_000), NoCs).unwrap();
        let [rst, cs] = [Line::Rst, Line::Cs].map(|line| old_sim.pin(line));
        let mut old = st7920::ST7920::new(device, rst, Some(cs), flip);
        let mut lcd = serial(&sim, sim.delay()).with_rotation(rotation);
        let compare = |call| assert_eq!(sim.glass(), old_sim.glass(), "{call}, flip {flip}");

        old.init(delay).unwrap();
        old.set_pixel(10, 20, 1);
        old.flush(delay).unwrap();
        lcd.reset(&mut sim.pin(Line::Rst)).unwrap();
        lcd.set_pixel(Point::new(10, 20), BinaryColor::On);
        lcd.flush().unwrap();
        compare("set_pixel");

        old.set_pixel_unchecked(100, 50, 1);
        old.flush_region(96, 48, 16, 8, delay).unwrap();
        lcd.set_pixel(Point::new(100, 50), BinaryColor::On);
        lcd.flush().unwrap();
        compare("flush_region");

        old.modify_buffer(|_, _, byte| !byte);
        old.flush(delay).unwrap();
        let rows = (0..).map_while(|y| lcd.pixel_row(y));
        let bytes: Vec<u8> = rows.flatten().map(|byte| !byte).collect();
        lcd.load_bitmap(&bytes).unwrap();
        lcd.flush().unwrap();
        compare("modify_buffer");

        // The 8 columns more lie to the right on the display, whatever the flip.
        old.clear_buffer_region(40, 5, 16, 9).unwrap();
        old.flush(delay).unwrap();
        let area = Rectangle::new(Point::new(if flip { 32 } else { 40 }, 5), Size::new(24, 9));
        lcd.fill_solid(&area, BinaryColor::Off).unwrap();
        lcd.flush().unwrap();
        compare("clear_buffer_region");

        old.clear(delay).unwrap();
        lcd.clear(BinaryColor::Off).unwrap();
        lcd.flush().unwrap();
        compare("clear");

        assert_eq!(lcd.size(), Size::new(st7920::WIDTH, st7920::HEIGHT));
        assert_eq!(sim.violations(), []);
    }
}

#[test]
fn a_borrowed_or_released_delay_comes_back_and_the_picture_stays() {
    let sim = Simulator::new(Bus::Serial);
    let mut delay = sim.delay();
    assert_shows(&sim, &mut serial(&sim, &mut delay), "Borrowed");

    let mut lcd = serial(&sim, delay);
    assert_shows(&sim, &mut lcd, "Owned");
    let picture = sim.glass();
    let (_, mut delay) = lcd.release().release();
    delay.delay_ms(1);
    assert_eq!(sim.glass(), picture);
}

#[test]
fn a_pause_on_the_bus_waits_and_leaves_the_display_alone() {
    fn pause_ms(sim: &Simulator, mut lcd: St7920<impl Interface>) -> u128 {
        assert_shows(sim, &mut lcd, "Before");
        let (start, operations) = (sim.now(), sim.operations());
        lcd.bus_mut().pause(100_000_000);
        let time: Duration = sim.now() - start;
        assert_eq!(sim.operations(), operations);
        assert_shows(sim, &mut lcd, "After");
        time.as_millis()
    }

    let sim = Simulator::new(Bus::Serial);
    assert_eq!(pause_ms(&sim, serial(&sim, sim.delay())), 100);
    let counter = sim.counter(HZ);
    let clock = Clock::new(|| counter.ticks(), HZ);
    assert_eq!(pause_ms(&sim, serial(&sim, clock)), 100);
    let rtos = sim.delay_of(DelayKind::Ticks { hz: 100 });
    assert!(pause_ms(&sim, serial(&sim, rtos)) >= 1000);
}

/// A part of the simulator that has only the traits of embedded-hal 0.2.
struct Old<T>(T);

impl eh0_2::digital::v2::OutputPin for Old<Pin> {
    type Error = st7920_sim::PinError;

    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.set_high()
    }
}

impl eh0_2::blocking::spi::Write<u8> for Old<Spi> {
    type Error = st7920_sim::SpiError;

    fn write(&mut self, octets: &[u8]) -> Result<(), Self::Error> {
        SpiBus::write(&mut self.0, octets)?;
        SpiBus::flush(&mut self.0)
    }
}

impl eh0_2::blocking::spi::Transfer<u8> for Old<Spi> {
    type Error = st7920_sim::SpiError;

    fn transfer<'a>(&mut self, _: &'a mut [u8]) -> Result<&'a [u8], Self::Error> {
        unreachable!("the serial bus never reads")
    }
}

impl eh0_2::blocking::delay::DelayUs<u32> for Old<Delay> {
    fn delay_us(&mut self, us: u32) {
        self.0.delay_us(us);
    }
}

#[test]
fn parts_for_embedded_hal_0_2_work_when_forwarded() {
    let sim = Simulator::new(Bus::Serial);
    let pin = |line| -> Forward<_, ForwardOutputPin> { Old(sim.pin(line)).forward() };
    let delay = || Old(sim.delay()).forward();

    let bus = Serial::from_bus(Old(sim.spi(HZ)).forward(), pin(Line::Cs), delay(), HZ);
    assert_shows(&sim, &mut St7920::new(bus), "SPI");

    let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(pin);
    let bus = BitBang::new(SerialPins { cs, sclk, sid }, delay());
    assert_shows(&sim, &mut St7920::new(bus), "Pins");
}

#[test]
fn each_bus_has_the_type_in_the_table() {
    type NamedClock = Clock<fn() -> u32>;
    thread_local!(static SIM: Simulator = Simulator::new(Bus::Serial));
    let sim = SIM.with(Simulator::clone);

    let device = ExclusiveDevice::new_no_delay(sim.spi(HZ), NoCs).unwrap();
    let _: Serial<ExclusiveDevice<Spi, NoCs, _>, Delay> = Serial::new(device, sim.delay(), HZ);
    let _: fn(ExpanderBus, u8, Delay, u32) -> Pcf8574<ExpanderBus, Delay> = Pcf8574::new;
    let _ = Parallel4::<Pin, Unwired, Pin, [Pin; 4], Delay>::new;

    let [cs, sclk, sid] = [Line::Cs, Line::Sclk, Line::Sid].map(|line| sim.pin(line));
    let bus: BitBang<Pin, Pin, Pin, NamedClock> = BitBang::new(
        SerialPins { cs, sclk, sid },
        Clock::new(|| SIM.with(|sim| sim.counter(HZ).ticks()), HZ),
    );
    assert_shows(&sim, &mut St7920::new(bus), "Named");
}
