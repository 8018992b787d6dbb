//! Chooses, at run time, which bug a study's `Buggy` type has. One build then serves them all.

/// The bugs of one study.
pub trait Planted: Copy + PartialEq + 'static {
    /// Each bug, with its name and the mistake that it stands for.
    const ALL: &[(Self, &str, &str)];

    /// Gives the study's `Buggy` type this bug on this thread, or no bug at all.
    ///
    /// Until then it has the one that the variable `FAULT` names, or else the first.
    fn plant(bug: Option<Self>);
}

pub(crate) fn from_environment<B: Planted>() -> B {
    let Some(wanted) = std::env::var_os("FAULT") else { return B::ALL[0].0 };
    if let Some(&(bug, ..)) = B::ALL.iter().find(|(_, name, _)| wanted == *name) {
        return bug;
    }
    let names: Vec<_> = B::ALL.iter().map(|&(_, name, _)| name).collect();
    eprintln!("FAULT is {wanted:?}, which is not one of {}", names.join(", "));
    // The process exits, because Mica would report a panic here as the type's own.
    std::process::exit(2)
}

/// Declares the enum `Bug`, and `has(bug)`, which says whether that bug is the planted one.
macro_rules! bugs {
    ($(#[doc = $mistake:literal] $name:ident,)*) => {
        /// What [`Buggy`] may have wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Bug {
            $(#[doc = $mistake] $name,)*
        }

        thread_local! {
            static PLANTED: std::cell::Cell<Option<Bug>> = Some($crate::planted::from_environment()).into();
        }

        impl $crate::planted::Planted for Bug {
            const ALL: &[(Self, &str, &str)] = &[$((Self::$name, stringify!($name), $mistake.trim_ascii()),)*];

            fn plant(bug: Option<Self>) {
                PLANTED.set(bug);
            }
        }

        fn has(bug: Bug) -> bool {
            PLANTED.get() == Some(bug)
        }
    };
}
pub(crate) use bugs;
