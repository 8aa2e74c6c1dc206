//! Carries an operation out on the model.

use super::model::{Model, first_page, hidden_text};
use super::ops::{Draw, Io};
use super::*;

impl Draw {
    pub fn on_model(&self, model: &mut Model) {
        let mut area = |area: &Rectangle, change: &dyn Fn(usize, bool) -> bool| {
            for (index, point) in area.points().enumerate() {
                model.paint(point.x.into(), point.y.into(), |old| change(index, old));
            }
        };
        match self {
            Self::Clear(on) => area(&rectangle(0, 0, 256, 256), &|_, _| *on),
            Self::Fill(fill, on) => area(fill, &|_, _| *on),
            Self::Invert(fill) => area(fill, &|_, old| !old),
            Self::Image(fill, pattern) => area(fill, &|index, _| pattern >> (index % 32) & 1 == 1),
            Self::MoveUp(rows) if model.has_pixels => model.move_up(*rows),
            Self::MoveUp(_) => {}
            Self::Pixels(pixels) => {
                for &(x, y, on) in pixels {
                    model.paint(x.into(), y.into(), |_| on);
                }
            }
        }
    }
}

impl Model {
    /// Whether the call would use what `DoubleBuffered` keeps for itself.
    pub fn refuses(&self, io: &Io) -> bool {
        let settings = self.settings;
        match *io {
            Io::Command(Command::Scroll(_)) => self.paged,
            Io::Command(Command::Reverse { line, .. }) => self.paged && line as usize >= 2,
            Io::SetAddress(at) => self.reserves(at, 1, 1),
            Io::WriteRam(at, ref words) => self.reserves(at, 1, words.len()),
            Io::ReadRam(at, words) => self.reserves(at, 1, words),
            Io::WriteData(ref words) => {
                let step = if settings.leftwards { -1 } else { 1 };
                self.reserves(settings.counter, step, words.len())
            }
            _ => false,
        }
    }

    /// Brings the model up to date with a call, whether or not that got to its end.
    pub fn follow(&mut self, io: &Io, done: bool) {
        match *io {
            Io::Init => self.init(),
            Io::Reset => {
                self.init();
                if done {
                    self.reverse.reset()
                } else {
                    self.reverse.reset_cut()
                }
            }
            Io::Refresh => self.refresh(),
            // `follow_render` has the picture.
            Io::Render if done => {}
            // Any part of the picture may have arrived.
            Io::Render => self.unsure.extend(first_page()),
            Io::Command(command) => {
                self.command(command);
                if command == Command::Clear && !done {
                    self.unsure.extend(hidden_text());
                }
            }
            Io::SetAddress(at) => {
                self.command(Command::SetAddress(at.address()));
                self.point_at(at);
            }
            Io::WriteRam(at, ref words) => {
                for (index, &word) in words.iter().enumerate() {
                    let place = at.step(index as isize);
                    if done || self.keeps(place) {
                        self.store(place, word);
                        match done {
                            true => self.bare.replace(place),
                            false => self.bare.change(place),
                        }
                    } else {
                        self.unsure.insert(place);
                    }
                }
            }
            Io::WriteData(ref words) => self.follow_bare_write(words, done),
            Io::Flush | Io::FlushSome(_) | Io::FlushForUs(_) | Io::ReadRam(..) => {}
        }
    }

    /// A render has got to its end.
    pub fn follow_render(&mut self, picture: &[Draw], starts_chip: bool) {
        self.blank_for_render(starts_chip);
        picture.iter().for_each(|draw| draw.on_model(self));
    }

    fn follow_bare_write(&mut self, words: &[u16], done: bool) {
        let before = self.settings;
        let sign = if before.leftwards { -1 } else { 1 };
        for (index, &word) in words.iter().enumerate() {
            let place = before.counter.step(sign * index as isize);
            if done || self.paged {
                self.store_bare(place, word);
            } else {
                // The word is not kept, so any part of it may have arrived.
                self.unsure.insert(place);
            }
        }
        let moved = sign * words.len() as isize;
        self.point_at(before.counter.step(moved));
        if before.entry_shifts && before.counter.0 == 0 {
            self.settings.shift = before.shift.wrapping_add_signed(moved) % 16;
        }
    }
}
