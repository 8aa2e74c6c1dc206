//! The instructions that drawing takes, counted by callgrind in a child process.

use std::{env, hint::black_box, io, process::Command};

use embedded_graphics::image::{Image, ImageRaw};
use embedded_graphics::mono_font::{MonoTextStyle, MonoTextStyleBuilder, ascii::FONT_6X10};
use embedded_graphics::primitives::{Line, PrimitiveStyle, Rectangle};
use embedded_graphics::{pixelcolor::BinaryColor, prelude::*, text::Text};
use embedded_hal_bus::spi::ExclusiveDevice;
use st7920_driver::{Lean, PixelBuffer, Rotation, St7920, interface::NoCs};
use st7920_sim::{Bus, Simulator};

pub const CHILD_FLAG: &str = "--draw";

/// The most that a stream of pixels may cost under `Lean`, as a share of the `st7920` crate's cost.
const LEAN_STREAM: f64 = 1.2;

/// Each with the most that it may cost under `Shadowed`, as the same share.
const WORKLOADS: [(&str, f64); 8] = [
    ("clear", 0.05),
    ("rectangle", 0.05),
    ("text", 1.0),
    ("opaque text", 1.0),
    ("image", 1.0),
    ("single pixels", 1.2),
    ("pixel stream", 1.2),
    ("lines", 1.2),
];

const ROTATIONS: [Rotation; 4] = [
    Rotation::Deg0,
    Rotation::Deg90,
    Rotation::Deg180,
    Rotation::Deg270,
];

/// How many times faster than through `ImageRaw` a bitmap must load.
const BITMAP_FACTOR: f64 = 10.0;

#[inline(never)]
fn work(target: &mut impl DrawTarget<Color = BinaryColor>, workload: &str, color: BinaryColor) {
    let text = |style| {
        Text::new(
            black_box("Nozzle 210/210 C\nBed 60/60 C"),
            Point::new(3, 12),
            style,
        )
    };
    let pixels = (0..1000).map(|n| Pixel(black_box(Point::new(n * 7 % 128, n * 13 % 64)), color));
    let drawn = match workload {
        "clear" => target.clear(color),
        "rectangle" => target.fill_solid(
            &black_box(Rectangle::new(Point::new(5, 3), Size::new(100, 50))),
            color,
        ),
        "text" => text(MonoTextStyle::new(&FONT_6X10, color))
            .draw(target)
            .map(drop),
        "opaque text" => {
            let style = MonoTextStyleBuilder::new()
                .font(&FONT_6X10)
                .text_color(color);
            text(style.background_color(color.invert()).build())
                .draw(target)
                .map(drop)
        }
        "image" => {
            let bytes = black_box([[0x5A, 0x3C][usize::from(color.is_on())]; 512]);
            Image::new(
                &ImageRaw::<BinaryColor>::new(&bytes, 64),
                black_box(Point::new(21, 0)),
            )
            .draw(target)
        }
        "single pixels" => { pixels }.try_for_each(|pixel| pixel.draw(black_box(&mut *target))),
        "pixel stream" => target.draw_iter(pixels),
        _ => (0..8).try_for_each(|n| {
            let line = Line::new(Point::new(0, 8 * n), Point::new(127, 63 - 8 * n));
            black_box(line)
                .into_styled(PrimitiveStyle::with_stroke(color, 1))
                .draw(target)
        }),
    };
    assert!(drawn.is_ok());
}

/// Fills the screen by `method`, which is `ImageRaw` or `load_bitmap`.
fn fill_screen<B: PixelBuffer>(mut lcd: St7920<(), B>, method: &str, rounds: u32) {
    let bitmaps = [[0x5A; 1024], [0x3C; 1024]];
    for bitmap in bitmaps.iter().cycle().take(rounds as usize) {
        let (lcd, bitmap) = black_box((&mut lcd, &bitmap[..]));
        if method == "ImageRaw" {
            let image = ImageRaw::<BinaryColor>::new(bitmap, lcd.size().width);
            assert!(Image::new(&image, Point::zero()).draw(lcd).is_ok());
        } else {
            assert!(lcd.load_bitmap(bitmap).is_ok());
        }
    }
}

/// The child's side. The colour alternates, so that every round changes the buffer.
pub fn run(target: &str, workload: &str, rounds: u32) {
    fn repeat(mut target: impl DrawTarget<Color = BinaryColor>, workload: &str, rounds: u32) {
        for round in 0..rounds {
            work(
                black_box(&mut target),
                workload,
                black_box((round % 2 == 0).into()),
            );
        }
    }
    if let Some((method, turn)) = workload.split_once(" at ") {
        let rotation = ROTATIONS
            .into_iter()
            .find(|each| format!("{each:?}") == turn)
            .unwrap();
        return match target {
            "lean" => fill_screen(
                St7920::with_buffer((), Lean).with_rotation(rotation),
                method,
                rounds,
            ),
            _ => fill_screen(St7920::new(()).with_rotation(rotation), method, rounds),
        };
    }
    match target {
        "shadowed" => repeat(St7920::new(()), workload, rounds),
        "lean" => repeat(St7920::with_buffer((), Lean), workload, rounds),
        _ => {
            let spi = Simulator::new(Bus::Serial).spi(1_000_000);
            let spi = ExclusiveDevice::new_no_delay(spi, NoCs).unwrap();
            repeat(
                st7920::ST7920::new(spi, NoCs, None::<NoCs>, false),
                workload,
                rounds,
            );
        }
    }
}

/// One round's instructions: the difference between a long run and a short one.
fn instructions(target: &str, workload: &str) -> io::Result<f64> {
    let count = |rounds: &str| {
        let output = Command::new("valgrind")
            .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
            .arg(env::current_exe()?)
            .args([CHILD_FLAG, target, workload, rounds])
            .output()
            .map_err(|error| {
                io::Error::other(format!("the drawing costs need valgrind: {error}"))
            })?;
        let log = String::from_utf8_lossy(&output.stderr);
        let count = log
            .lines()
            .find_map(|line| line.split_once("Collected : ")?.1.parse::<f64>().ok());
        count
            .filter(|_| output.status.success())
            .ok_or_else(|| io::Error::other(log.into_owned()))
    };
    Ok((count("30")? - count("10")?) / 20.0)
}

/// Returns whether every cost is within its limit.
pub fn report() -> io::Result<bool> {
    println!("Instructions to draw. In brackets: as a share of the `st7920` crate's.\n");
    println!("| Drawing       | `Shadowed`      | `Lean`          | `st7920` | Limit |");
    println!("|---------------|-----------------|-----------------|----------|-------|");
    let mut within = true;
    for (workload, limit) in WORKLOADS {
        let peer = instructions("peer", workload)?;
        let [shadowed, lean] = [
            instructions("shadowed", workload)?,
            instructions("lean", workload)?,
        ];
        let cell = |ours: f64| format!("{ours:.0} ({:.3})", ours / peer);
        println!(
            "| {workload:13} | {:15} | {:15} | {peer:<8.0} | {limit:<5} |",
            cell(shadowed),
            cell(lean)
        );
        within &= shadowed / peer <= limit;
        within &= workload != "pixel stream" || lean / peer < LEAN_STREAM;
    }
    if !within {
        println!(
            "\nA cost is over its limit. For a pixel stream under `Lean`, that is {LEAN_STREAM}."
        );
    }
    Ok(report_bitmaps()? && within)
}

fn report_bitmaps() -> io::Result<bool> {
    println!(
        "\nInstructions to load a 128x64 bitmap. In brackets: how many times more `ImageRaw` takes.\n"
    );
    println!("| Rotation | `Shadowed`      | `Lean`          |");
    println!("|----------|-----------------|-----------------|");
    let mut within = true;
    for rotation in ROTATIONS.map(|rotation| format!("{rotation:?}")) {
        print!("| {rotation:8} |");
        for target in ["shadowed", "lean"] {
            let ours = instructions(target, &format!("load_bitmap at {rotation}"))?;
            let factor = instructions(target, &format!("ImageRaw at {rotation}"))? / ours;
            print!(" {:15} |", format!("{ours:.0} ({factor:.1})"));
            within &= factor >= BITMAP_FACTOR;
        }
        println!();
    }
    if !within {
        println!("\nA bitmap loads less than {BITMAP_FACTOR} times faster.");
    }
    Ok(within)
}
