use super::BinaryOp::{Add, Eq, Lt, Mul, Shl, Sub};
use super::*;

fn var(name: &str) -> Expr {
    Expr::variable(name)
}

fn sum() -> Expr {
    var("a").binary(Add, var("b"))
}

fn point() -> Expr {
    Expr::Struct { path: "Point".to_owned(), fields: vec![("x", Expr::int(1))] }
}

#[track_caller]
fn assert_prints(expr: Expr, source: &str) {
    assert_eq!(expr.to_string(), source);
}

#[test]
fn binary_operators_get_only_the_parentheses_that_they_need() {
    assert_prints(sum().binary(Mul, var("c")), "(a + b) * c");
    assert_prints(sum().binary(Sub, var("c")), "a + b - c");
    assert_prints(var("c").binary(Sub, sum()), "c - (a + b)");
    assert_prints(var("c").binary(Shl, sum()), "c << a + b");
    assert_prints(var("c").binary(Shl, sum().grouped()), "c << (a + b)");
    assert_prints(var("a").binary(Eq, var("b")).binary(Eq, var("c")), "(a == b) == c");
}

#[test]
fn a_cast_before_an_angle_bracket_is_enclosed() {
    let cast = || var("a").cast("u8");
    assert_prints(cast().binary(Sub, var("b")), "a as u8 - b");
    assert_prints(cast().binary(Lt, var("b")), "(a as u8) < b");
    assert_prints(var("c").binary(Add, cast()).binary(Shl, var("b")), "(c + a as u8) << b");
}

#[test]
fn a_receiver_is_enclosed_unless_the_method_applies_to_all_of_it() {
    assert_prints(Expr::int(-1).method("abs", []), "(-1).abs()");
    assert_prints(var("a").dereferenced().method("len", []), "(*a).len()");
    assert_prints(var("a").method("len", []).dereferenced(), "*a.len()");
    assert_prints(Expr::range(None, RangeKind::Inclusive, Some(sum())).method("end", []), "(..=a + b).end()");
    assert_prints(Expr::string("a b").method("len", []), "\"a b\".len()");
}

#[test]
fn a_borrow_covers_its_whole_operand() {
    assert_prints(sum().borrowed(), "&(a + b)");
    assert_prints(Expr::int(-1).borrowed(), "&-1");
    assert_prints(point().borrowed(), "&(Point { x: 1 })");
    let closure = Expr::closure([Pattern::Wildcard], sum()).borrowed_mut();
    assert_prints(closure.clone(), "&mut |_| a + b");
    assert_prints(closure.binary(Add, var("c")), "(&mut |_| a + b) + c");
}

#[test]
fn a_brace_is_not_taken_for_the_start_of_a_body() {
    let arms = vec![(Pattern::Wildcard, Expr::UNIT)];
    assert_prints(var("a").binary(Eq, point()).matched(arms), "match (a == Point { x: 1 }) { _ => () }");
    let let_else = Statement::LetElse {
        pattern: Pattern::variant("Some", Pattern::mutable("b")),
        value: Expr::Unsafe(Block::of(var("a"))),
        otherwise: Block::of(Expr::macro_call("unreachable", [])),
    };
    assert_eq!(lines(&[let_else], 0), "let Some(mut b) = (unsafe { a }) else { unreachable!() };\n");
}

#[test]
fn a_tuple_of_one_keeps_its_comma() {
    assert_prints(Expr::Tuple(vec![var("a")]), "(a,)");
    assert_eq!(tuple_type(&["u8".to_owned()]), "(u8,)");
}

#[test]
fn text_cannot_escape_from_a_literal_or_a_comment() {
    assert_prints(Expr::string("\"\\\n\0\u{202e}"), r#""\"\\\n\0\u{202e}""#);
    assert_prints(Expr::Literal(Literal::Char('\'')), r"'\''");
    assert_prints(var("a").commented("*/*/ \"b\"\n".to_owned()), r#"a /* * / * / "b"\n */"#);
    assert_eq!(lines(&[Statement::Comment("a\nb".to_owned())], 1), "    // a b\n");
}

#[test]
fn nested_blocks_are_indented() {
    let assertion = Expr::Macro { name: "assert", arguments: vec![var("i")], layout: Layout::Lines };
    let body = Block::lines(vec![Statement::Expr(assertion)]);
    let function = Function {
        is_test: true,
        name: "check".to_owned(),
        body: vec![Statement::For { pattern: Pattern::name("i"), iterator: var("all"), body }],
        ..Function::default()
    };
    let expected =
        "#[test]\nfn check() {\n    for i in all {\n        assert!(\n            i,\n        );\n    }\n}\n";
    assert_eq!(lines(&[Statement::Function(function)], 0), expected);
}

#[test]
fn only_names_that_are_looked_up_count_as_mentioned() {
    let call = Expr::call("shapes::A::<Box<B>>", [Expr::string("S").commented("run".to_owned())]);
    let mentioned = |name| Node::Expr(&call).mentions(name);
    assert!(mentioned("shapes") && mentioned("Box") && mentioned("B"));
    assert!(!mentioned("A") && !mentioned("S") && !mentioned("run") && !mentioned("shape"));
}

#[test]
fn any_name_becomes_an_identifier() {
    let names = ["a-b", "", "1st", "fn", "r#fn", "r#self"].map(|name| identifier(name, "test_"));
    assert_eq!(names, ["a_b", "test_", "test_1st", "test_fn", "r#fn", "r_self"]);
}

#[test]
fn a_byte_string_has_the_type_of_the_list_that_it_stands_for() {
    let ok = || Elements::Bytes(b"ok".into());
    assert_prints(Expr::Array(ok()), r#"*b"ok""#);
    assert_prints(Expr::Array(ok()).borrowed(), r#"b"ok""#);
    assert_prints(Expr::Array(ok()).borrowed_mut(), r#"&mut { *b"ok" }"#);
    assert_prints(Expr::Array(ok()).method("into_iter", []), r#"(*b"ok").into_iter()"#);
    assert_prints(Expr::Vec(ok()), r#"b"ok".to_vec()"#);
    let awkward = Elements::Bytes(b"\"\\'\r\n\x001\x7f\xff".into());
    assert_prints(Expr::Array(awkward).borrowed(), r#"b"\"\\'\r\n\x001\x7f\xff""#);
}
