//! Floats compare by `==`, except that NaN equals NaN at any depth.

#[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
struct Point {
    x: f64,
    y: f32,
}

#[mica_fuzz::signature]
trait Floats {
    fn zero(value: f64) -> f64;
    fn larger(a: f32, b: f32) -> f32;
    fn nested(values: Vec<f64>) -> Option<Vec<(u8, f64)>>;
    fn point(point: Point) -> Point;
    fn scale(values: &mut [f32], by: f32);
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Floats for Subject<BUGGY> {
    fn zero(value: f64) -> f64 {
        if value == 0.0 && BUGGY { -value } else { value }
    }
    fn larger(a: f32, b: f32) -> f32 {
        if bug!(nan) && a.is_nan() { a } else { a.max(b) }
    }
    fn nested(values: Vec<f64>) -> Option<Vec<(u8, f64)>> {
        let rounded = |value: f64| if bug!(rounding) { (value as f32).into() } else { value };
        Some(values.into_iter().map(|value| (0, rounded(value))).chain([(1, f64::NAN)]).collect())
    }
    fn point(point: Point) -> Point {
        if bug!(infinite) && point.x.is_infinite() { Point { x: f64::NAN, ..point } } else { point }
    }
    fn scale(values: &mut [f32], by: f32) {
        values.iter_mut().filter(|_| !(bug!(by_zero) && by == 0.0)).for_each(|value| *value *= by);
    }
}

prove! {
    mica_fuzz::harness!(FloatsExpr, Subject<false>, Subject<true>) => { nan: 1, rounding: 1, infinite: 1, by_zero: 1 }
}
