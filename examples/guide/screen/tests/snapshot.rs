use screen::SPI_HZ;
use st7920_driver::{St7920, interface::Serial};
use st7920_sim::{Bus, Line, Simulator};

#[test]
fn shows_the_temperature() {
    let sim = Simulator::new(Bus::Serial);
    let bus = Serial::from_bus(sim.spi(SPI_HZ), sim.pin(Line::Cs), sim.delay(), SPI_HZ);
    let mut lcd = St7920::new(bus);

    screen::draw(&mut lcd, 21).unwrap();
    lcd.flush().unwrap();

    assert_eq!(sim.text_in_view()[1], "Room        21℃");
    assert_eq!(sim.violations(), []);
    sim.glass().assert_snapshot("tests/snapshots/room.png");
}
