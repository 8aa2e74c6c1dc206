//! Charsets of chosen characters, made at compile time.
//!
//! The public items here serve the macros alone, and are no part of the API.

#![allow(
    missing_docs,
    clippy::missing_errors_doc,
    reason = "none of this is in the docs"
)]

use super::encoded::split_char;
use super::stand_in::{has_stand_in, substitute};
use super::{Charset, in_every_rom, rom_spelling};
pub use super::{WideCharacters, rom::Rom};

/// Makes a [`Charset`](crate::Charset) for the GB2312 font ROM, of just the characters in a
/// string or in a table of labels.
///
/// Each wide character takes 4 bytes, however often it appears. Narrow characters and glyphs are
/// in every charset. `°C` also adds `℃`, because a text box shows `°C` as that one character.
///
/// ```
/// use st7920_driver::{Charset, InputError, St7920, gb2312_charset};
///
/// const CHARSET: Charset = gb2312_charset!("温度℃");
///
/// # let (bus, degrees) = ((), 25);
/// let mut lcd = St7920::new(bus).with_charset(CHARSET);
/// lcd.print_fmt(0, 0, format_args!("温度 {degrees:3}℃"))?;
/// assert_eq!(lcd.print(0, 1, "湿度"), Err(InputError::NotInCharset('湿')));
/// # Ok::<(), InputError>(())
/// ```
///
/// A character that the ROM lacks fails the build, with a message that names it:
///
/// ```compile_fail,E0080
/// let charset = st7920_driver::gb2312_charset!("溫度");
/// ```
///
/// A table is a constant array or slice of `&str`. Its labels may also have characters that the ROM
/// lacks, if those have a [stand-in](crate::manual::text#stand-ins). A stand-in that is wide, such
/// as `υ` for `ύ`, is added to the charset:
///
/// ```
/// use st7920_driver::{Charset, gb2312_charset};
///
/// const LABELS: [&str; 3] = ["温度", "Größe", "CO₂"];
/// const CHARSET: Charset = gb2312_charset!(LABELS);
/// assert_eq!(CHARSET, gb2312_charset!("温度"));
/// ```
///
/// ```compile_fail,E0080
/// let charset = st7920_driver::gb2312_charset!(["Größe", "溫度"]);
/// ```
#[macro_export]
macro_rules! gb2312_charset {
    ($characters:expr $(,)?) => {
        $crate::__charset!(Gb2312, $characters)
    };
}

/// Makes a [`Charset`](crate::Charset) for the BIG5 font ROM, like [`gb2312_charset!`].
///
/// ```
/// let charset = st7920_driver::big5_charset!("溫度℃");
/// ```
///
/// ```compile_fail,E0080
/// let charset = st7920_driver::big5_charset!("汉");
/// ```
#[macro_export]
macro_rules! big5_charset {
    ($characters:expr $(,)?) => {
        $crate::__charset!(Big5, $characters)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __charset {
    ($rom:ident, $characters:expr) => {
        $crate::__charset!(
            $crate::__subset::Rom::$rom;
            $crate::__subset::Given(&$characters).peel().peel().peel().peel().peel()
        )
    };
    ($rom:expr; $given:expr) => {
        const {
            $crate::__subset::WideCharacters::charset(&const {
                $crate::__subset::WideCharacters::only($rom, &const {
                    $given.entries::<{ $crate::__encoded::checked($given.list($rom, &mut [])) }>($rom)
                })
            })
        }
    };
}

/// A character's scalar value, and its code. All that the ROMs have is below U+10000.
pub type Entry = (u16, u16);

/// Wraps a macro's argument. Each type of argument has its own inherent methods, since `const` code
/// cannot call trait methods.
///
/// Each `peel` removes a reference or turns an array into a slice, until the argument is `&str` or
/// `&[&str]`. A method call on the bare argument could do that too, but might resolve to a method
/// of a trait in the caller's scope.
#[derive(Debug)]
pub struct Given<T>(pub T);

impl<'a, T: ?Sized> Given<&&'a T> {
    pub const fn peel(self) -> Given<&'a T> {
        Given(*self.0)
    }
}

impl<'a, T, const N: usize> Given<&'a [T; N]> {
    pub const fn peel(self) -> Given<&'a [T]> {
        Given(self.0)
    }
}

impl Given<&str> {
    pub const fn peel(self) -> Self {
        self
    }

    /// Like [`list`], for the characters of the string.
    pub const fn list(self, rom: Rom, out: &mut [Entry]) -> Result<usize, char> {
        list(rom, self.0, out)
    }

    pub const fn entries<const N: usize>(self, rom: Rom) -> [Entry; N] {
        entries(rom, &[self.0], false)
    }
}

impl Given<&[&str]> {
    pub const fn peel(self) -> Self {
        self
    }

    /// Like [`list`], for all the labels. A character that has a stand-in is no error.
    pub const fn list(self, rom: Rom, out: &mut [Entry]) -> Result<usize, char> {
        list_all(rom, self.0, true, out)
    }

    pub const fn entries<const N: usize>(self, rom: Rom) -> [Entry; N] {
        entries(rom, self.0, true)
    }
}

const fn entries<const N: usize>(rom: Rom, texts: &[&str], allow_stand_ins: bool) -> [Entry; N] {
    let mut entries = [(0, 0); N];
    let _ = list_all(rom, texts, allow_stand_ins, &mut entries);
    entries
}

/// Lists as many of the wide `characters` as fit in `out`, sorted and without repeats. Returns how
/// many there are in all, including any that did not fit.
///
/// # Errors
///
/// The first character that the ROM lacks.
pub const fn list(rom: Rom, characters: &str, out: &mut [Entry]) -> Result<usize, char> {
    list_all(rom, &[characters], false, out)
}

const fn list_all(
    rom: Rom,
    mut texts: &[&str],
    allow_stand_ins: bool,
    out: &mut [Entry],
) -> Result<usize, char> {
    // This bitmap has a bit for each scalar value, so reading it gives the characters in order.
    // Sorting them would exceed the compiler's step limit for `const` evaluation.
    let mut chosen = [0_u128; 512];
    while let [text, others @ ..] = texts {
        let mut rest = text.as_bytes();
        while let Some((given, after)) = split_char(rest) {
            rest = after;
            let character = rom_spelling(given);
            if matches!(character, '\r' | '\n') || in_every_rom(character).is_some() {
                continue;
            }
            if rom.table().code(character).is_some() {
                choose(&mut chosen, character);
            } else if !(allow_stand_ins && choose_stand_in(rom, given, &mut chosen)) {
                return Err(given);
            }
            // A text box shows `°C` as the one character `℃`.
            if character == '°' && matches!(rest, [b'C', ..]) {
                choose(&mut chosen, '℃');
            }
        }
        texts = others;
    }

    let mut block = 0;
    let mut len = 0;
    while block < chosen.len() {
        if chosen[block] == 0 {
            block += 1;
            continue;
        }
        let scalar = 128 * block as u32 + chosen[block].trailing_zeros();
        chosen[block] &= chosen[block] - 1;
        if len < out.len()
            && let Some(character) = char::from_u32(scalar)
            && let Some(code) = rom.table().code(character)
        {
            out[len] = (scalar as u16, code);
        }
        len += 1;
    }
    Ok(len)
}

/// Adds the character's wide substitute to `chosen`, if it has one in the ROM. Returns false if a
/// box would show the character as `?`.
const fn choose_stand_in(rom: Rom, character: char, chosen: &mut [u128; 512]) -> bool {
    match substitute(character) {
        Some(wide) if rom.table().code(wide).is_some() => {
            choose(chosen, wide);
            true
        }
        Some(other) => other.is_ascii(),
        None => has_stand_in(character),
    }
}

const fn choose(chosen: &mut [u128; 512], character: char) {
    chosen[character as usize / 128] |= 1 << (character as u32 % 128);
}

impl WideCharacters {
    /// `entries` come from [`list`].
    pub const fn only(rom: Rom, entries: &'static [Entry]) -> Self {
        Self {
            rom,
            subset: Some(entries),
            find: Self::search,
        }
    }

    /// The charset that has these wide characters.
    pub const fn charset(&'static self) -> Charset {
        Charset(Some(self))
    }

    fn search(&self, character: char) -> Option<u16> {
        let entries = self.subset?;
        let scalar = u16::try_from(character).ok()?;
        let index = entries
            .binary_search_by_key(&scalar, |entry| entry.0)
            .ok()?;
        entries.get(index).map(|entry| entry.1)
    }
}
