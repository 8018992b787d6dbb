//! The things to find, from cases/list.rs.

/// One bug, or one pair of types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Case {
    /// Its folder in cases/.
    pub group: &'static str,
    /// The name of its file, and of the cfg that selects it.
    pub name: &'static str,
    /// What a table calls it.
    pub title: &'static str,
    /// For the BST, the registry or a case study, the bug that the variable `FAULT` chooses.
    pub bug: Option<&'static str>,
    /// Whether it is kept from tuning, and runs only with `--set-aside`.
    pub set_aside: bool,
}

macro_rules! cases {
    ($(#[cfg $built:tt] $group:ident { $($name:ident: $title:literal $(, $set_aside:ident)?;)* })*) => {
        pub const ALL: &[Case] = &[
            $($(Case {
                group: stringify!($group),
                name: stringify!($name),
                title: $title,
                bug: None,
                set_aside: !stringify!($($set_aside)?).is_empty(),
            },)*)*
        ];
    };
}

include!("../cases/list.rs");

/// The bugs in collections that show only in a value of thousands of elements.
pub const NEED_LARGE_VALUES: [&str; 3] = ["roaring_sub", "im", "imbl"];

impl Case {
    pub fn named(name: &str) -> Self {
        *ALL.iter().find(|case| case.name == name).unwrap_or_else(|| panic!("cases/list.rs lacks {name}"))
    }

    /// The crate of a published bug. The title starts with it.
    pub fn library(self) -> &'static str {
        self.title.split(' ').next().unwrap_or_default()
    }

    pub fn with_bug(self, bug: &'static str) -> Self {
        Self { title: bug, bug: Some(bug), ..self }
    }
}

pub fn group(name: &str) -> Vec<Case> {
    ALL.iter().copied().filter(|case| case.group == name).collect()
}

pub fn bst_bugs() -> Vec<Case> {
    ["1", "2", "3", "4", "5", "6", "7", "8"].map(|bug| Case::named("bst").with_bug(bug)).to_vec()
}

pub fn registry_bugs() -> Vec<Case> {
    ["KeptTicket", "LongName", "MixedTraffic"].map(|bug| Case::named("registry").with_bug(bug)).to_vec()
}
