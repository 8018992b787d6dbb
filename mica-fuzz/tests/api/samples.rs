//! `.samples(..)` in random mode.

use mica_fuzz::harness;

#[mica_fuzz::signature(quiet(port, kind))]
trait Request {
    fn port(line: &str) -> Option<u16>;
    fn kind(packet: Option<&[u8]>) -> Option<u8>;
}

/// It reads ports and kinds up to these.
struct Reader<const PORT: u16, const KIND: u8>;
type Right = Reader<{ u16::MAX }, { u8::MAX }>;

impl<const PORT: u16, const KIND: u8> Request for Reader<PORT, KIND> {
    fn port(line: &str) -> Option<u16> {
        assert!(line.len() <= 8192);
        Some(line.strip_prefix("CONNECT host:")?.parse::<u16>().ok()?.min(PORT))
    }
    fn kind(packet: Option<&[u8]>) -> Option<u8> {
        Some(KIND.min(*packet?.strip_prefix(b"\x89PKT\xff\0")?.first()?))
    }
}

#[test]
fn a_sample_goes_whole_to_each_argument() {
    let wrong_port = harness!(RequestExpr, Right, Reader<442, 255>).seed(1).cases(20);
    assert!(wrong_port.run().is_ok() && wrong_port.samples(["CONNECT host:443"]).run().is_err());
    let wrong_kind = harness!(RequestExpr, Right, Reader<65535, 6>).seed(1).cases(20);
    assert!(wrong_kind.run().is_ok() && wrong_kind.samples([b"\x89PKT\xff\0\x07"]).run().is_err());
}

#[test]
fn samples_are_edited_and_add_up() {
    let harness =
        harness!(RequestExpr, Right, Reader<999, 255>).samples(["CONNECT host:80"]).samples([vec![1, 2]]);
    let failure = harness.seed(1).cases(2000).run().unwrap_err();
    assert!(failure.calls() == 1 && failure.to_string().contains("CONNECT host:"), "{failure}");
}

#[test]
fn samples_past_a_limit_are_cut_with_a_warning() {
    let harness = harness!(RequestExpr, Right).seed(1).cases(200);
    let warnings = |harness: mica_fuzz::Harness<_>| harness.run().unwrap().warnings().join("\n");
    assert_eq!(warnings(harness.samples(["", "é".repeat(4096).as_str()])), "");
    assert!(warnings(harness.samples(["€".repeat(3000)])).contains("cut to 8192 bytes"));
    assert!(warnings(harness.samples([vec![0xff; 9000]])).contains("cut to 8192 bytes"));
    assert!(warnings(harness.samples((0..).map(|n: u32| n.to_string()))).contains("only the first 4096"));
}

#[test]
fn samples_that_nothing_can_take_are_warned_of() {
    #[mica_fuzz::signature]
    trait Even {
        fn is_even(number: u32) -> bool;
    }
    impl Even for () {
        fn is_even(number: u32) -> bool {
            number.is_multiple_of(2)
        }
    }
    let stats = harness!(EvenExpr, ()).samples(["2"]).seed(1).cases(20).run().unwrap();
    assert!(matches!(stats.warnings(), [only] if only.contains("samples are not used")), "{stats:?}");
}

#[test]
fn a_sample_that_is_replayed_as_a_program_is_warned_of() {
    let harness = harness!(RequestExpr, Right);
    let stats = harness.replay(b"CONNECT host:443").unwrap();
    assert!(matches!(stats.warnings(), [only] if only.contains("`.samples(..)`")), "{stats:?}");
    let written = mica_fuzz::Program::<RequestExpr>::from_bytes(b"CONNECT host:443").to_bytes();
    assert!(harness.replay(&written).unwrap().warnings().is_empty());
}
