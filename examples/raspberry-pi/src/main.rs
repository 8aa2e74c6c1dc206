//! A chart of the CPU's temperature on a Raspberry Pi, over spidev.
//!
//! | Module            | Pi     | Header pin |
//! |-------------------|--------|------------|
//! | SID (R/W)         | GPIO10 | 19         |
//! | SCLK (E)          | GPIO11 | 23         |
//! | PSB, VSS          | GND    | 25         |
//! | CS (RS), RST, VDD | 3V3    | 17         |
//!
//! CS is tied high, because the Pi's own chip selects are active low. Put nothing else on SPI0.
//!
//! This is for a 3.3 V module. A 5 V module takes VDD, CS and RST from 5 V, and needs a level
//! shifter. Wire the contrast (V0) and the backlight as the module's manual says.

use std::{fs, thread, time::Duration};

use anyhow::{Context, Result};
use linux_embedded_hal::spidev::{SpiModeFlags, SpidevOptions};
use linux_embedded_hal::{Delay, SpidevBus};
use raspberry_pi::{Chart, SPI_CLOCK_HZ, connect};

const DEVICE: &str = "/dev/spidev0.0";
const SENSOR: &str = "/sys/class/thermal/thermal_zone0/temp";

fn main() -> Result<()> {
    let mut spi = SpidevBus::open(DEVICE)
        .with_context(|| format!("cannot open {DEVICE}; switch SPI on with raspi-config"))?;
    let mut options = SpidevOptions::new();
    options.mode(SpiModeFlags::SPI_MODE_0);
    options.max_speed_hz(SPI_CLOCK_HZ);
    spi.configure(&options).context("cannot set up SPI")?;

    let mut lcd = connect(spi, Delay);
    lcd.init()?;

    let mut chart = Chart::default();
    loop {
        chart.push(read_celsius().with_context(|| format!("cannot read {SENSOR}"))?);
        chart.draw(&mut lcd)?;
        lcd.flush()?;
        thread::sleep(Duration::from_secs(1));
    }
}

fn read_celsius() -> Result<i32> {
    let millidegrees: i32 = fs::read_to_string(SENSOR)?.trim().parse()?;
    Ok(millidegrees / 1000)
}
