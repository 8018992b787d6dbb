//! The search for hints, against small checks whose comparisons are logged by hand.

use super::*;
use crate::search::fixture::{script, table};

/// Logs comparisons as the hooks would. The path of a run is the outcomes of its comparisons.
#[derive(Default)]
struct Code {
    log: ComparisonLog,
    path: u64,
}

impl Code {
    /// Logs a comparison with a constant at `location`, whose outcome is `holds`.
    fn compare(&mut self, location: u32, value: u64, constant: u64, width: u8, holds: bool) -> bool {
        self.log.push_integers(Location(location), 1, [value, constant], width, true);
        self.path = mix(self.path, holds.into());
        holds
    }

    fn equals(&mut self, value: impl Into<u64>, constant: u64) -> bool {
        let width = size_of_val(&value) as u8;
        let value = value.into();
        self.compare(1, value, constant, width, value == constant)
    }

    fn same_bytes(&mut self, left: &[u8], right: &[u8]) -> bool {
        self.log.push_bytes(Location(2), 1, [left, right]);
        self.path = mix(self.path, (left == right).into());
        left == right
    }
}

/// The first argument that the hints for `start` lead to and that passes `check`.
fn solve(method: &str, start: Data, check: impl Fn(&mut Code, &Data) -> bool) -> Option<Data> {
    let mut search = HintSearch::new(table(), script(&[(method, start)]), 0, tuning::HINTS_PER_LOG);
    let mut history = History::default();
    let mut rng = Rng::new(1);
    while let Some(experiment) = search.next(&mut rng) {
        let argument = &experiment.script.steps[1].args[1];
        let mut code = Code::default();
        code.log.reset(experiment.logging.and_then(|logging| logging.only_location));
        let passes = check(&mut code, argument);
        let success = search.report(code.path, &code.log, &mut history, &mut rng);
        if passes {
            assert!(success.is_some(), "{argument:?} passes, but not as a hint that has met its goal");
            return Some(argument.clone());
        }
    }
    None
}

#[track_caller]
fn assert_solves_number(check: impl Fn(&mut Code, u32) -> bool) {
    assert!(solve("put", Data::Int(5), |code, data| check(code, data.int() as u32)).is_some());
}

fn solve_text(start: &str, check: impl Fn(&mut Code, &str) -> bool) -> String {
    let solved = solve("rename", Data::Text(start.into()), |code, data| check(code, data.text()));
    solved.expect("no hint passes").text().to_owned()
}

#[test]
fn an_integer_is_solved_for_through_each_transformation() {
    assert_solves_number(|code, key| code.equals(key, 0xdead_beef));
    assert_solves_number(|code, key| code.equals(u64::from(key), 0xdead_beef));
    assert_solves_number(|code, key| code.equals((key >> 16) as u16, 0xbeef));
    assert_solves_number(|code, key| code.equals(key.swap_bytes(), 0xdead_beef));
    assert_solves_number(|code, key| code.equals(key.wrapping_add(0x1234_5678), 0x0bad_f00d));
    assert_solves_number(|code, key| code.equals(0x1234_5678_u32.wrapping_sub(key), 0x0bad_f00d));
    assert_solves_number(|code, key| code.equals(key ^ 0x5a5a_a5a5, 0x0bad_f00d));
    assert_solves_number(|code, key| code.equals(key >> 5 & 0xf_ffff, 0xa_bcde));
    assert_solves_number(|code, key| code.equals(key.rotate_left(13), 0x0bad_f00d));
    assert_solves_number(|code, key| code.equals(u64::from(key) << 11, 0xdead_beef << 11));
    assert_solves_number(|code, key| code.equals(key.wrapping_mul(0x9e37_79b9).wrapping_add(7), 0x0bad_f00d));
    assert_solves_number(|code, key| code.equals(key / 1000, 1_234_567));
}

#[test]
fn a_narrow_band_is_reached_from_its_edge() {
    assert_solves_number(|code, key| {
        let offset = key.wrapping_sub(3_000_000_000);
        code.compare(1, offset.into(), 7, 4, offset < 7)
    });
}

#[test]
fn a_hash_is_not_solved_for() {
    let hashed = |code: &mut Code, data: &Data| code.equals(mix(data.int() as u64, 1), 0xdead_beef);
    assert_eq!(solve("put", Data::Int(5), hashed), None);
}

#[test]
fn a_string_is_replaced_where_it_stands_in_any_case() {
    assert_eq!(
        solve_text("<xyz>", |code, text| code
            .same_bytes(text.as_bytes().get(1..4).unwrap_or_default(), b"div")),
        "<div>"
    );
    assert_eq!(
        solve_text("xyz", |code, text| code.same_bytes(text.to_uppercase().as_bytes(), b"GET")),
        "GET"
    );
}

#[test]
fn a_character_is_replaced_by_one_of_another_width() {
    assert_eq!(
        solve_text("aéa", |code, text| code.equals(text.chars().nth(1).unwrap_or('\0'), '😀'.into())),
        "a😀a"
    );
}

#[test]
fn a_field_is_replaced_in_either_byte_order() {
    let field = |text: &str| *text.as_bytes()[1..].first_chunk::<2>().unwrap_or(&[0; 2]);
    assert_eq!(solve_text("abcd", |code, text| code.equals(u16::from_be_bytes(field(text)), 0x4142)), "aABd");
    assert_eq!(solve_text("abcd", |code, text| code.equals(u16::from_le_bytes(field(text)), 0x4142)), "aBAd");
}

#[test]
fn colorization_tells_which_of_many_equal_bytes_is_compared() {
    let solved = solve_text(&"a".repeat(200), |code, text| {
        code.equals(text.as_bytes().get(117).copied().unwrap_or(0), b'!'.into())
    });
    assert_eq!(solved.find('!'), Some(117));
}

#[test]
fn a_numeral_is_rewritten_and_solved_for() {
    let number = |text: &str| text.trim_matches(char::is_alphabetic).parse::<i64>().unwrap_or(0);
    assert_eq!(solve_text("v07s", |code, text| code.equals(number(text) as u64, 3)), "v03s");
    assert_eq!(solve_text("v7s", |code, text| code.equals(number(text) as u64, -4711_i64 as u64)), "v-4711s");
    assert_eq!(
        solve_text("v7h", |code, text| code.equals((number(text) as u64).wrapping_mul(3600), 3600 * 8766)),
        "v8766h"
    );
}

#[test]
fn the_length_of_a_text_or_of_a_word_is_changed() {
    assert_eq!(solve_text("ab", |code, text| code.equals(text.len() as u64, 300)).len(), 300);
    let first_word = |text: &str| text.split(' ').next().unwrap_or_default().len() as u64;
    assert_eq!(solve_text("ab cdef", |code, text| code.equals(first_word(text), 6)).find(' '), Some(6));
}

#[test]
fn a_full_log_takes_no_more_and_allocates_nothing() {
    let mut log = ComparisonLog::default();
    log.reset(None);
    let start = log.comparisons().as_ptr();
    for location in 0..100_000 {
        log.push_bytes(Location(location), 0, [&[1; 1000], &[2; 1000]]);
        log.push_integers(Location(location), 0, [1, 2], 8, false);
    }
    assert_eq!(log.comparisons().len(), 8192);
    assert_eq!(log.comparisons().as_ptr(), start);
}
