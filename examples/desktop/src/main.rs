//! The front panel in a window, on a simulated module whose bus runs at its real pace.
//!
//! The arrow keys turn the knob and Enter clicks it. Tab switches the buffer policy, and Escape
//! quits. The one optional argument is the SPI clock in Hz.

mod oven;
mod view;

use std::{env, error::Error, fmt::Debug, num::NonZeroU32, time::Duration};

use embedded_graphics_simulator::{SimulatorEvent, sdl2::Keycode};
use front_panel::{Input, Panel};
use st7920_driver::interface::{Serial, Unwired};
use st7920_driver::{DoubleBuffered, PixelBuffer, Shadowed, St7920};
use st7920_sim::{Bus, Simulator};

use self::oven::Oven;
use self::view::View;

/// How long the main loop pauses after each flush.
const PAUSE: Duration = Duration::from_millis(20);

struct App {
    sim: Simulator,
    spi_hz: u32,
    panel: Panel,
    oven: Oven,
    next_tick: Duration,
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
        panel: Panel::default(),
        oven: Oven::COLD,
        next_tick: Duration::ZERO,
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
        let mut lcd = St7920::with_buffer(bus, policy);
        loop {
            // The simulator is done at once, so the window replays each round in real time.
            sim.record_animation();
            let (start, bytes) = (sim.now(), sim.bytes());
            while self.next_tick <= start {
                self.oven.tick(&mut self.panel);
                self.next_tick += Duration::from_secs(1);
            }
            self.panel.print(&mut lcd)?;
            self.panel.draw(&mut lcd)?;
            lcd.flush()?;
            if sim.bytes() > bytes {
                self.view
                    .set_status(&format!("{policy:?}"), sim.now() - start);
            }
            sim.advance(PAUSE);
            self.view.play(&sim.finish_animation());
            if let Some(violation) = sim.take_violations().first() {
                eprintln!("{violation}");
            }

            for event in self.view.events() {
                match event {
                    SimulatorEvent::Quit => return Ok(Exit::Quit),
                    SimulatorEvent::KeyDown { keycode, .. } => match keycode {
                        Keycode::TAB => return Ok(Exit::SwitchPolicy),
                        Keycode::UP | Keycode::LEFT => self.panel.handle(Input::Turn(-1)),
                        Keycode::DOWN | Keycode::RIGHT => self.panel.handle(Input::Turn(1)),
                        Keycode::RETURN | Keycode::KP_ENTER => self.panel.handle(Input::Click),
                        _ => {}
                    },
                    _ => {}
                }
            }
        }
    }
}
