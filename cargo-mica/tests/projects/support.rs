use std::sync::LazyLock;

static FAULT: LazyLock<String> = LazyLock::new(|| std::env::var("FAULT").unwrap_or_default());

pub fn planted(fault: &str) -> bool {
    FAULT.contains(fault)
}
