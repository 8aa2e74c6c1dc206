//! Reads `tour.txt`.

use front_panel::Input;

/// The name of each picture, with the inputs that lead to it from the one before.
pub fn steps() -> impl Iterator<Item = (&'static str, Vec<Input>)> {
    let lines = include_str!("../tour.txt").lines();
    lines.filter(|line| !line.starts_with('#')).map(|line| {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap();
        let reading = Input::Reading(words.next().unwrap().parse().unwrap());
        let inputs = [reading, Input::Tick].into_iter();
        (
            name,
            inputs.chain(knob(words.next().unwrap_or(""))).collect(),
        )
    })
}

pub fn knob(moves: &str) -> impl Iterator<Item = Input> {
    moves.chars().map(|character| match character {
        '>' => Input::Turn(1),
        '<' => Input::Turn(-1),
        _ => Input::Click,
    })
}
