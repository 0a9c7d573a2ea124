//! Names for the enums that users pick from.

/// Gives an enum `ALL`, `name`, `Display` and `FromStr` from one list of names.
macro_rules! choice {
    ($type:ident, $what:literal, $($variant:ident => $name:literal),+) => {
        impl $type {
            /// Every choice, the default first.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The word used on the command line and in its output.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                let found = Self::ALL.iter().find(|c| c.name().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| {
                    let known = [$($name),+].join(", ");
                    $crate::Error::Invalid(format!("unknown {} '{text}': use one of {known}", $what))
                })
            }
        }
    };
}

pub(crate) use choice;
