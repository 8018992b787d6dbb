use std::sync::LazyLock;

static FAULT: LazyLock<String> = LazyLock::new(|| std::env::var("FAULT").unwrap_or_default());

pub fn planted(bug: &str) -> bool {
    FAULT.contains(bug)
}
