//! time's RFC 3339 parser against one written here. In 0.3.9 an offset between `-00:01` and `-00:59` loses its sign.

use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

/// The year, month and day; the hour, minute, second and nanosecond; and the offset in seconds.
pub type Moment = ([u32; 3], [u32; 4], i32);

/// Takes `len` digits off the front, and then one of the `separators` if there are any.
fn field(rest: &mut &[u8], len: usize, separators: &[u8]) -> Option<u32> {
    let mut number = 0;
    for _ in 0..len {
        number = number * 10 + char::from(*rest.split_off_first()?).to_digit(10)?;
    }
    if !separators.is_empty() && !separators.contains(rest.split_off_first()?) {
        return None;
    }
    Some(number)
}

fn nanosecond(rest: &mut &[u8]) -> Option<u32> {
    let Some(fraction) = rest.strip_prefix(b".") else { return Some(0) };
    let len = fraction.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if len == 0 {
        return None;
    }
    let (mut digits, after) = fraction.split_at(len);
    *rest = after;
    let kept = len.min(9);
    Some(field(&mut digits, kept, b"")? * 10_u32.pow(9 - kept as u32))
}

fn offset(rest: &mut &[u8]) -> Option<i32> {
    let sign = match rest.split_off_first()? {
        b'Z' | b'z' => return Some(0),
        b'+' => 1,
        b'-' => -1,
        _ => return None,
    };
    let hours = field(rest, 2, b":")?;
    let minutes = field(rest, 2, b"")?;
    if hours > 23 || minutes > 59 {
        return None;
    }
    Some(sign * (hours * 3600 + minutes * 60) as i32)
}

fn days_in(year: u32, month: u32) -> u32 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        1 | 3 | 5 | 7 | 8 | 10 | 12 => 31,
        4 | 6 | 9 | 11 => 30,
        2 if is_leap => 29,
        2 => 28,
        _ => 0,
    }
}

fn model(text: &str) -> Option<Moment> {
    let rest = &mut text.as_bytes();
    let year = field(rest, 4, b"-")?;
    let month = field(rest, 2, b"-")?;
    let day = field(rest, 2, b"Tt")?;
    let hour = field(rest, 2, b":")?;
    let minute = field(rest, 2, b":")?;
    let second = field(rest, 2, b"")?;
    let nanosecond = nanosecond(rest)?;
    let offset = offset(rest)?;
    let is_day = (1..=days_in(year, month)).contains(&day);
    if !rest.is_empty() || !is_day || hour > 23 || minute > 59 || second > 59 {
        return None;
    }
    Some(([year, month, day], [hour, minute, second, nanosecond], offset))
}

fn subject(text: &str) -> Option<Moment> {
    let moment = OffsetDateTime::parse(text, &Rfc3339).ok()?;
    // The model knows no leap seconds.
    if &text[17..19] == "60" {
        return None;
    }
    let date = [moment.year() as u32, u8::from(moment.month()).into(), moment.day().into()];
    let time = [moment.hour().into(), moment.minute().into(), moment.second().into(), moment.nanosecond()];
    Some((date, time, moment.offset().whole_seconds()))
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = TimestampsExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Timestamps {
        fn parse(text: &str) -> Option<([u32; 3], [u32; 4], i32)>;
    }

    impl Timestamps for Model {
        fn parse(text: &str) -> Option<([u32; 3], [u32; 4], i32)> {
            super::model(text)
        }
    }

    impl Timestamps for Subject {
        fn parse(text: &str) -> Option<([u32; 3], [u32; 4], i32)> {
            super::subject(text)
        }
    }
}

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert_eq!(model(text), subject(text));
    }
}

pub const DICTIONARY: &[&str] =
    &["1999", "2024", "-01", "-12", "T", "00", "23", ":00", ":59", ".5", "Z", "+", "-"];
pub const SAMPLES: &[&str] =
    &["1987-06-14T08:45:31Z", "2024-02-29T23:10:05.250+05:30", "2003-11-02t17:00:00-08:00"];

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Timestamps};

    fn run<S: Timestamps>() -> Option<Moment> {
        S::parse("2021-03-04T05:06:07-00:20")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, Some(([2021, 3, 4], [5, 6, 7, 0], -1200)));
    crate::cases::trigger::published_plain(plain, b"2021-03-04T05:06:07-00:20", SAMPLES);
}
