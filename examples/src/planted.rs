//! Chooses, at run time, which fault a study's `Faulty` type has. One build then serves them all.

/// The faults of one study.
pub trait Planted: Copy + PartialEq + 'static {
    /// Each fault, with its name and the mistake that it stands for.
    const ALL: &[(Self, &str, &str)];

    /// Gives the study's `Faulty` type this fault on this thread, or no fault at all.
    ///
    /// Until then it has the one that the variable `FAULT` names, or else the first.
    fn plant(fault: Option<Self>);
}

pub(crate) fn from_environment<F: Planted>() -> F {
    let Some(wanted) = std::env::var_os("FAULT") else { return F::ALL[0].0 };
    F::ALL.iter().find(|(_, name, _)| wanted == *name).map(|&(fault, ..)| fault).unwrap_or_else(|| {
        let names: Vec<_> = F::ALL.iter().map(|&(_, name, _)| name).collect();
        eprintln!("FAULT is {wanted:?}, which is not one of {}", names.join(", "));
        // Mica would report a panic here as the type's own.
        std::process::exit(2)
    })
}

/// Declares the enum `Fault`, and `has(fault)`, which says whether that fault is the planted one.
macro_rules! faults {
    ($(#[doc = $mistake:literal] $name:ident,)*) => {
        /// What [`Faulty`] may have wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault {
            $(#[doc = $mistake] $name,)*
        }

        thread_local! {
            static PLANTED: std::cell::Cell<Option<Fault>> = Some($crate::planted::from_environment()).into();
        }

        impl $crate::planted::Planted for Fault {
            const ALL: &[(Self, &str, &str)] = &[$((Self::$name, stringify!($name), $mistake.trim_ascii()),)*];

            fn plant(fault: Option<Self>) {
                PLANTED.set(fault);
            }
        }

        fn has(fault: Fault) -> bool {
            PLANTED.get() == Some(fault)
        }
    };
}
pub(crate) use faults;
