//! Loading pictures, and comparing with saved ones.

use std::{env, fs, path::Path, process::Command};

use png::ColorType;
use st7920_sim::Glass;
use tempfile::tempdir;

/// What tests/first-release.png shows.
fn stripes() -> Glass {
    Glass::from_fn(122, 32, |x, y| (x + 2 * y) % 7 < 3)
}

/// Runs the test below on `path`, in a new process so that the variable reaches no other test.
/// Returns its message if it fails.
fn check(path: &Path, record: Option<&str>) -> Result<(), String> {
    let mut test = Command::new(env::current_exe().unwrap());
    test.args(["--exact", "snapshots::a_png_of_the_first_release_matches"]);
    test.env("SNAPSHOT", path).env_remove("ST7920_RECORD");
    let output = test
        .envs(record.map(|value| ("ST7920_RECORD", value)))
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("running 1 test"), "{text}");
    output.status.success().then_some(()).ok_or(text)
}

#[test]
fn a_png_of_the_first_release_matches() {
    stripes().assert_snapshot(env::var_os("SNAPSHOT").unwrap_or("tests/first-release.png".into()));
}

#[track_caller]
fn assert_fails(path: &Path, record: Option<&str>, words: &str) {
    let message = check(path, record).unwrap_err();
    assert!(message.contains(words), "{message}");
}

#[test]
fn a_missing_snapshot_fails_and_names_the_variable_that_records_it() {
    for (name, signature) in [("new/a.png", &b"\x89PNG"[..]), ("new/a.PBM", b"P4")] {
        let folder = tempdir().unwrap();
        let path = folder.path().join(name);
        for off in [None, Some(""), Some("0")] {
            assert_fails(&path, off, "no such file\nSet ST7920_RECORD=1");
        }
        assert_eq!(check(&path, Some("1")), Ok(()));
        assert!(fs::read(&path).unwrap().starts_with(signature));
        assert_eq!(check(&path, None), Ok(()));
    }
}

#[test]
fn a_mismatch_names_the_first_pixel_and_the_count_and_draws_the_difference() {
    let folder = tempdir().unwrap();
    let [path, difference] = ["a.pbm", "a.pbm.diff.png"].map(|name| folder.path().join(name));
    let (stripes, flipped) = (stripes(), [(100, 1), (3, 2), (0, 31)]);
    let saved = Glass::from_fn(122, 32, |x, y| {
        stripes.pixel(x, y) != flipped.contains(&(x, y))
    });
    fs::write(&path, saved.to_pbm()).unwrap();

    assert_fails(
        &path,
        None,
        "3 pixels differ; the first, (100, 1), should be lit",
    );
    assert_eq!(Glass::load(&path).unwrap(), saved);
    let image = crate::pictures::frames(&difference).remove(0).0;
    let dots = [(100, 1), (3, 2), (0, 0), (3, 0)].map(|(x, y)| image.dot(x, y));
    let [red, yellow, lit, unlit] = dots;
    assert!(matches!(
        (red, yellow),
        ([255, ..64, ..64], [255, 192..=255, ..64])
    ));
    assert!(lit[0] < lit[2] && unlit[0] < lit[0]);

    assert_eq!(check(&path, Some("1")), Ok(()));
    assert_eq!(
        (Glass::load(&path).unwrap(), difference.exists()),
        (stripes, false)
    );
}

#[test]
fn another_size_a_broken_file_and_an_unknown_format_are_named() {
    let folder = tempdir().unwrap();
    let (path, stripes) = (folder.path().join("a.bmp"), stripes());
    fs::write(
        &path,
        Glass::from_fn(128, 32, |x, y| stripes.pixel(x, y)).to_pbm(),
    )
    .unwrap();
    assert_fails(
        &path,
        None,
        "the picture is 122x32, and the snapshot 128x32",
    );
    fs::write(&path, "BM").unwrap();
    assert_fails(&path, None, "not a whole PNG or PBM file");
    assert_fails(&path, Some("1"), "must end in .png or .pbm");
}

fn load(file: &[u8]) -> Option<Glass> {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("picture"), file).unwrap();
    Glass::load(folder.path().join("picture")).ok()
}

fn plain_png(side: u32, color: ColorType, pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side, side);
    encoder.set_color(color);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(pixels)
        .unwrap();
    file
}

#[test]
fn pictures_from_other_programs_load_pixel_for_pixel() {
    let rgba = [
        [250, 250, 250, 255],
        [9, 9, 9, 255],
        [255, 255, 255, 0],
        [0, 210, 255, 255],
    ];
    let files = [
        b"P1\n# a comment\n2 2\n1 0\n01".to_vec(),
        plain_png(2, ColorType::Grayscale, &[255, 0, 127, 128]),
        plain_png(
            2,
            ColorType::GrayscaleAlpha,
            &[255, 255, 0, 255, 255, 0, 200, 200],
        ),
        plain_png(2, ColorType::Rgba, rgba.as_flattened()),
    ];
    for file in files {
        assert_eq!(load(&file), Some(Glass::from_fn(2, 2, |x, y| x == y)));
    }
    // The size of an enlarged 2×2 display, without its backlight.
    let white = plain_png(60, ColorType::Grayscale, &[255; 3_600]);
    assert_eq!(load(&white), Some(Glass::from_fn(60, 60, |_, _| true)));
}

#[test]
fn a_broken_file_is_an_error() {
    let whole = fs::read("tests/first-release.png").unwrap();
    let mut huge = Vec::new();
    let mut writer = png::Encoder::new(&mut huge, 1 << 20, 1 << 20)
        .write_header()
        .unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0]).unwrap();
    drop(writer);
    let files: [&[u8]; 6] = [
        b"",
        &whole[..20],
        &whole[..whole.len() / 2],
        &huge,
        b"P1 2 1 1",
        b"P1 2 1 12",
    ];
    assert_eq!(files.map(load), [const { None }; 6]);
}
