//! The `menu` example in a window, on a simulated module whose bus runs at its real pace.
//!
//! The arrow keys and Enter work the menu, Tab switches the buffer policy, and Escape quits.
//! The one optional argument is the SPI clock in Hz.

mod ui;
mod view;

use std::{env, error::Error, fmt::Debug, num::NonZeroU32, time::Duration};

use embedded_graphics_simulator::{SimulatorEvent, sdl2::Keycode};
use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{DoubleBuffered, PixelBuffer, Shadowed, St7920};
use st7920_sim::{Bus, Simulator};

use self::ui::{CHARSET, Key, Menu};
use self::view::View;

/// How long the main loop pauses after each flush.
const PAUSE: Duration = Duration::from_millis(20);

struct App {
    sim: Simulator,
    spi_hz: u32,
    menu: Menu,
    view: View,
}

#[derive(PartialEq)]
enum Exit {
    SwitchPolicy,
    Quit,
}

fn main() -> Result<(), Box<dyn Error>> {
    let spi_hz = env::args().nth(1).unwrap_or("1000000".into());
    let spi_hz: NonZeroU32 = spi_hz
        .parse()
        .or(Err("the argument is the SPI clock in Hz"))?;
    let sim = Simulator::new(Bus::Serial);
    let mut app = App {
        view: View::new(&sim.glass()),
        sim,
        spi_hz: spi_hz.get(),
        menu: Menu::default(),
    };
    while app.run(Shadowed)? == Exit::SwitchPolicy && app.run(DoubleBuffered)? == Exit::SwitchPolicy
    {
    }
    Ok(())
}

impl App {
    /// Starts a driver and runs the main loop, as firmware would.
    fn run(&mut self, policy: impl PixelBuffer + Debug) -> Result<Exit, Box<dyn Error>> {
        let sim = &self.sim;
        let bus = Serial::from_bus(sim.spi(self.spi_hz), Unwired, sim.delay(), self.spi_hz);
        let mut lcd = St7920::with_buffer(bus, policy).with_charset(CHARSET);
        loop {
            // The simulator is done at once, so the window replays each round in real time.
            sim.record_animation();
            let (start, bytes) = (sim.now(), sim.bytes());
            self.menu.draw(&mut lcd)?;
            lcd.flush()?;
            if sim.bytes() > bytes {
                self.view
                    .set_status(&format!("{policy:?}"), sim.now() - start);
            }
            sim.advance(PAUSE);
            self.menu.idle += sim.now() - start;
            self.view.play(&sim.finish_animation());
            if let Some(violation) = sim.take_violations().first() {
                eprintln!("{violation}");
            }

            for event in self.view.events() {
                match event {
                    SimulatorEvent::Quit => return Ok(Exit::Quit),
                    SimulatorEvent::KeyDown { keycode, .. } => match keycode {
                        Keycode::TAB => return Ok(Exit::SwitchPolicy),
                        Keycode::UP => self.menu.press(Key::Up),
                        Keycode::DOWN => self.menu.press(Key::Down),
                        Keycode::LEFT => self.menu.press(Key::Left),
                        Keycode::RIGHT => self.menu.press(Key::Right),
                        Keycode::RETURN | Keycode::KP_ENTER => self.menu.press(Key::Enter),
                        _ => {}
                    },
                    _ => {}
                }
            }
        }
    }
}
