//! ipnet's parser of IPv6 networks against std's parser of addresses. 2.12.2 accepts eight groups beside a `::`, and
//! a leading zero in an IPv4 octet. The crate's release notes for 2.12.3 have both fixes.

use std::net::Ipv6Addr;

use ipnet::Ipv6Net;

fn model(text: &str) -> Option<(u128, u8)> {
    let (address, prefix) = text.split_once('/')?;
    let address: Ipv6Addr = address.parse().ok()?;
    if prefix.len() > 3 || prefix.starts_with('+') {
        return None;
    }
    let prefix = prefix.parse().ok()?;
    if prefix <= 128 { Some((address.to_bits(), prefix)) } else { None }
}

fn subject(text: &str) -> Option<(u128, u8)> {
    let network: Ipv6Net = text.parse().ok()?;
    Some((network.addr().to_bits(), network.prefix_len()))
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = NetworksExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Networks {
        fn parse(text: &str) -> Option<(u128, u8)>;
    }

    impl Networks for Model {
        fn parse(text: &str) -> Option<(u128, u8)> {
            super::model(text)
        }
    }

    impl Networks for Subject {
        fn parse(text: &str) -> Option<(u128, u8)> {
            super::subject(text)
        }
    }
}

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert_eq!(model(text), subject(text));
    }
}

pub const DICTIONARY: &[&str] = &[":", "::", "/", "/64", "ffff", "fe80", ".", "255"];
pub const SAMPLES: &[&str] =
    &["2001:db8::/32", "fe80::1c2:7/64", "2001:db8:0:1:2:3:4:5/128", "::ffff:192.0.2.17/120"];

#[test]
fn trigger() {
    use self::mica::{Model, Networks, Subject};

    fn run<S: Networks>() -> Option<(u128, u8)> {
        S::parse("1:2:3:4::5:6:7:8/64")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, None);
    crate::cases::trigger::published_plain(plain, b"1:2:3:4::5:6:7:8/64", SAMPLES);
}
