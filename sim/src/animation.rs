//! The display over time, and the camera that records it.

use std::{fs, io, ops::Range, path::Path, time::Duration};

use crate::{
    Glass,
    dots::{Dots, LIT, UNLIT, png_number},
    time::Nanos,
};

/// Browsers slow down an animation that is much faster.
const FRAME_RATE: u16 = 50;
const FRAME_TIME: Nanos = 1_000_000_000 / FRAME_RATE as Nanos;
/// The frames in each phase of a blinking cursor. The chip's documents give no figure.
const BLINK_FRAMES: u64 = 20;
/// The most pictures that an animation keeps.
const CAPACITY: usize = 100_000;

/// What a display showed over a span of simulated time, sampled every 20 ms.
///
/// ```
/// use std::time::Duration;
/// use st7920_sim::{Bus, Simulator};
///
/// let sim = Simulator::new(Bus::Serial);
/// sim.record_animation();
/// // Run the driver here.
/// sim.advance(Duration::from_secs(2));
/// let animation = sim.finish_animation();
///
/// assert_eq!(animation.duration(), Duration::from_secs(2));
/// animation.save_png(std::env::temp_dir().join("run.png"))?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Animation {
    /// Each new picture, with the number of the first frame that shows it. Never empty.
    pictures: Vec<(u64, Glass)>,
    frames: u64,
}

impl Animation {
    /// Returns the length of the recording, rounded up to a whole frame.
    pub fn duration(&self) -> Duration {
        time_of(self.frames)
    }

    /// Returns each new picture, with the time from the start at which it appears.
    pub fn pictures(&self) -> impl Iterator<Item = (Duration, &Glass)> {
        let pictures = self.pictures.iter();
        pictures.map(|(frame, picture)| (time_of(*frame), picture))
    }

    /// Saves an animated PNG that loops at the real pace, in the look of [`Glass::save_png`].
    /// Browsers play it; other viewers may show only its first picture.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be written.
    pub fn save_png(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let dots = self.pictures[0].1.dots();
        let mut file = Vec::new();
        let mut encoder = dots.encoder(&mut file, &[UNLIT, LIT])?;
        encoder.set_compression(png::Compression::High);
        encoder.set_animated(png_number(self.stills().count())?, 0)?;
        let mut writer = encoder.write_header()?;

        let mut before = None;
        for (picture, frames) in self.stills() {
            let area = before.map_or(dots.image(), |before| changed_area(before, picture));
            let [columns, rows] = &area;
            writer.reset_frame_position()?;
            writer.set_frame_dimension(png_number(columns.len())?, png_number(rows.len())?)?;
            writer.set_frame_position(png_number(columns.start)?, png_number(rows.start)?)?;
            writer.set_frame_delay(frames, FRAME_RATE)?;
            writer.write_image_data(&dots.paint(area, |x, y| picture.pixel(x, y).into()))?;
            before = Some(picture);
        }
        writer.finish()?;
        fs::write(path, file)
    }

    /// Returns each picture and how many frames it stays, repeated if a PNG cannot count so many.
    fn stills(&self) -> impl Iterator<Item = (&Glass, u16)> {
        let ends = self.pictures[1..].iter().map(|(frame, _)| *frame);
        let spans = self.pictures.iter().zip(ends.chain([self.frames]));
        spans.flat_map(|((start, picture), end)| {
            let starts = (*start..end).step_by(u16::MAX.into());
            starts.map(move |start| (picture, (end - start).try_into().unwrap_or(u16::MAX)))
        })
    }
}

fn time_of(frame: u64) -> Duration {
    Duration::from_nanos(frame.saturating_mul(FRAME_TIME))
}

/// Returns the image's columns and rows that hold every change. A PNG frame has at least one dot.
fn changed_area(before: &Glass, after: &Glass) -> [Range<usize>; 2] {
    let (xs, ys): (Vec<_>, Vec<_>) = before.differences(after).unzip();
    [xs, ys].map(|dots| {
        let [first, last] = [dots.iter().min(), dots.iter().max()].map(|dot| *dot.unwrap_or(&0));
        Dots::pixel_of(first)..Dots::pixel_of(last + 1)
    })
}

/// Records an [`Animation`]. Its `render` draws the display in either phase of the blink.
pub(crate) struct Camera {
    start: Nanos,
    animation: Animation,
}

impl Camera {
    pub fn new(start: Nanos) -> Self {
        let animation = Animation {
            pictures: Vec::new(),
            frames: 0,
        };
        Self { start, animation }
    }

    /// Takes the frames that are due before `moment`, until which nothing is written.
    pub fn run_until(&mut self, moment: Nanos, render: impl Fn(bool) -> Glass) {
        let due = (moment - self.start).div_ceil(FRAME_TIME);
        if self.animation.frames >= due {
            return;
        }
        let phases = [false, true].map(render);
        while self.animation.frames < due && self.animation.pictures.len() < CAPACITY {
            // The blink follows the clock, so it runs on from one recording into the next.
            let frame = self.start / FRAME_TIME + self.animation.frames;
            let same_until = if phases[0] == phases[1] {
                due
            } else {
                due.min(self.animation.frames + BLINK_FRAMES - frame % BLINK_FRAMES)
            };
            self.take(
                &phases[usize::from(frame / BLINK_FRAMES % 2 == 1)],
                same_until,
            );
        }
    }

    /// Ends the animation, with one more frame if no frame has shown the last write.
    pub fn finish(mut self, render: impl Fn(bool) -> Glass) -> Animation {
        let phases = [false, true].map(render);
        let pictures = &self.animation.pictures;
        let is_current = pictures
            .last()
            .is_some_and(|(_, last)| phases.contains(last));
        if !is_current && pictures.len() < CAPACITY {
            self.take(&phases[0], self.animation.frames + 1);
        }
        self.animation
    }

    fn take(&mut self, picture: &Glass, until_frame: u64) {
        let Animation { pictures, frames } = &mut self.animation;
        if pictures.last().is_none_or(|(_, last)| last != picture) {
            pictures.push((*frames, picture.clone()));
        }
        *frames = until_frame;
    }
}
