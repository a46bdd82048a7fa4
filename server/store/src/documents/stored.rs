//! Declaring the stored form of a type, with its conversions.

use jargate_jose::Algorithm;
use jargate_oauth::{CodeChallenge, Requirements};

/// Converts between the stored form of a value and the form that the rest of the server uses.
pub(crate) trait Stored<T> {
    fn store(value: T) -> Self;
    fn load(self) -> T;
}

/// Declares the stored form of a struct. Both conversions name every field, so one that is missing does not compile.
macro_rules! stored_struct {
    ($stored:ident for $live:ident { $($(#[$attribute:meta])* $field:ident: $kind:ty,)+ }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $stored {
            $($(#[$attribute])* $field: $kind,)+
        }

        impl Stored<$live> for $stored {
            fn store($live { $($field),+ }: $live) -> Self {
                Self { $($field: Stored::store($field)),+ }
            }

            fn load(self) -> $live {
                $live { $($field: self.$field.load()),+ }
            }
        }
    };
}

/// Declares the stored name of each variant of an enum.
macro_rules! stored_enum {
    ($stored:ident for $live:ident { $($variant:ident = $name:literal,)+ }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        enum $stored {
            $(#[serde(rename = $name)] $variant,)+
        }

        impl Stored<$live> for $stored {
            fn store(value: $live) -> Self {
                match value {
                    $($live::$variant => Self::$variant,)+
                }
            }

            fn load(self) -> $live {
                match self {
                    $(Self::$variant => $live::$variant,)+
                }
            }
        }
    };
}

/// Declares types whose JSON a standard fixes.
macro_rules! stored_unchanged {
    ($($kind:ty),+) => {$(
        impl Stored<$kind> for $kind {
            fn store(value: Self) -> Self {
                value
            }

            fn load(self) -> Self {
                self
            }
        }
    )+};
}

pub(crate) use {stored_enum, stored_struct};

stored_unchanged!(bool, u32, String, Algorithm, CodeChallenge, Requirements);

impl<T, S: Stored<T>> Stored<Option<T>> for Option<S> {
    fn store(value: Option<T>) -> Self {
        value.map(S::store)
    }

    fn load(self) -> Option<T> {
        self.map(S::load)
    }
}

impl<T, S: Stored<T>> Stored<Vec<T>> for Vec<S> {
    fn store(values: Vec<T>) -> Self {
        values.into_iter().map(S::store).collect()
    }

    fn load(self) -> Vec<T> {
        self.into_iter().map(S::load).collect()
    }
}
