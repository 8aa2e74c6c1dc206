//! An instrument screen on the simulated serial bus: Chinese text over graphics, and a glyph.

use std::{convert::Infallible, error::Error, path::Path};

use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X7};
use embedded_graphics::pixelcolor::BinaryColor::{self, Off, On};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Arc, Circle, Line, Polyline, PrimitiveStyle, Rectangle};
use embedded_graphics::text::Text;
use st7920_driver::interface::Serial;
use st7920_driver::{Charset, Glyph, PixelBuffer, St7920};
use st7920_sim::{Bus, Simulator};

const CLOCK_HZ: u32 = 1_000_000;
const TARGET: i32 = 210;
const READINGS: [i32; 19] = [
    24, 31, 52, 84, 119, 152, 181, 204, 220, 228, 227, 220, 210, 203, 201, 204, 208, 210, 210,
];

const THERMOMETER: [u16; 16] = [
    0x0000, 0x0380, 0x0440, 0x045C, 0x0440, 0x0558, 0x0540, 0x055C, 0x0540, 0x0920, 0x1390, 0x17D0,
    0x1390, 0x0820, 0x07C0, 0x0000,
];

const STROKE: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_stroke(On, 1);
const SOLID: PrimitiveStyle<BinaryColor> = PrimitiveStyle::with_fill(On);

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Simulator::new(Bus::Serial);
    let cs = sim.pin(st7920_sim::Line::Cs);
    let bus = Serial::from_bus(sim.spi(CLOCK_HZ), cs, sim.delay(), CLOCK_HZ);
    let mut lcd = St7920::new(bus).with_charset(Charset::GB2312);
    lcd.init()?;
    lcd.define_glyph(Glyph::First, &THERMOMETER);

    let mut costs = Vec::new();
    for count in 14..=READINGS.len() {
        let (readings, percent) = (&READINGS[..count], 4 * count as u32 - 4);
        let degrees = readings[count - 1];

        // Each update redraws everything. The driver sends only what ends up different.
        lcd.clear(Off)?;
        lcd.print_fmt(0, 0, format_args!("{}当前温度 {degrees:3}℃", Glyph::First))?;
        lcd.invert(&Rectangle::new(Point::zero(), Size::new(128, 16)));
        draw_chart(&mut lcd, readings)?;
        draw_dial(&mut lcd, degrees)?;
        lcd.print(0, 3, "打印")?;
        draw_progress(&mut lcd, percent)?;

        let (bytes, time) = (sim.bytes(), sim.now());
        lcd.flush()?;
        costs.push((sim.bytes() - bytes, sim.now() - time));
    }

    println!("{}", sim.glass());
    for (number, (bytes, time)) in (1..).zip(costs) {
        println!(
            "Update {number}: {bytes:4} bytes, {:4.1} ms",
            time.as_secs_f64() * 1e3
        );
    }
    println!("Timing rules broken: {}", sim.violations().len());

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    std::fs::create_dir_all(&folder)?;
    sim.glass().save_png(folder.join("demo.png"))?;
    println!("The picture is in target/demo.png.");
    Ok(())
}

fn draw_chart<I, B: PixelBuffer>(
    lcd: &mut St7920<I, B>,
    readings: &[i32],
) -> Result<(), Infallible> {
    let height = |degrees: i32| 46 - degrees / 9;
    let axes = [Point::new(1, 19), Point::new(1, 45), Point::new(76, 45)];
    Polyline::new(&axes).into_styled(STROKE).draw(lcd)?;
    lcd.draw_iter(
        (4..77)
            .step_by(3)
            .map(|x| Pixel(Point::new(x, height(TARGET)), On)),
    )?;

    let points = (0..)
        .zip(readings)
        .map(|(n, &degrees)| Point::new(3 + 4 * n, height(degrees)));
    Polyline::new(&points.collect::<Vec<_>>())
        .into_styled(STROKE)
        .draw(lcd)?;
    let label = format!("SET {TARGET}");
    Text::new(
        &label,
        Point::new(41, 41),
        MonoTextStyle::new(&FONT_5X7, On),
    )
    .draw(lcd)?;
    Ok(())
}

fn draw_dial<I, B: PixelBuffer>(lcd: &mut St7920<I, B>, degrees: i32) -> Result<(), Infallible> {
    let hub = Point::new(104, 42);
    let towards = |degrees: i32, radius: f32| {
        let (sin, cos) = (degrees as f32 / 300.0 * std::f32::consts::PI).sin_cos();
        hub - Point::new((radius * cos).round() as i32, (radius * sin).round() as i32)
    };
    Arc::with_center(hub, 45, 180.0.deg(), 180.0.deg())
        .into_styled(STROKE)
        .draw(lcd)?;
    for mark in (0..=300).step_by(50) {
        Line::new(towards(mark, 18.0), towards(mark, 21.0))
            .into_styled(STROKE)
            .draw(lcd)?;
    }
    Line::new(hub, towards(degrees, 16.0))
        .into_styled(STROKE)
        .draw(lcd)?;
    Circle::with_center(hub, 5).into_styled(SOLID).draw(lcd)
}

fn draw_progress<I, B: PixelBuffer>(
    lcd: &mut St7920<I, B>,
    percent: u32,
) -> Result<(), Box<dyn Error>> {
    Rectangle::new(Point::new(36, 52), Size::new(64, 9))
        .into_styled(STROKE)
        .draw(lcd)?;
    let done = Size::new(60 * percent / 100, 5);
    Rectangle::new(Point::new(38, 54), done)
        .into_styled(SOLID)
        .draw(lcd)?;
    Ok(lcd.print_fmt(13, 3, format_args!("{percent:2}%"))?)
}
